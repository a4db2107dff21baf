import { groupDigits } from '../../plain-text';
import { LIMITS, limitError, sizeOf } from '../limits';

const UNPACK = 'Unpack the databases that you need, and open those.';

/** What has been spent on all the archives given together. */
export interface Spent {
  members: number;
  unpackedBytes: number;
  textBytes: number;
}

/** Holds one archive, with those inside it, to the limits. */
export class Budget {
  private expandedBytes = 0;
  private readonly mostExpanded: number;

  constructor(
    private readonly path: string,
    size: number,
    readonly spent: Spent,
  ) {
    const byRatio = Math.max(LIMITS.freeExpansionBytes, size * LIMITS.expansionRatio);
    this.mostExpanded = Math.min(LIMITS.expandedBytes, byRatio);
  }

  countMembers(count: number): void {
    this.spent.members += count;
    if (this.spent.members <= LIMITS.members) return;
    throw limitError(`${this.path} holds more than ${groupDigits(LIMITS.members)} files`, UNPACK);
  }

  /** Refuses on a member's stated size, before the work is done. */
  expectExpansion(bytes: number): void {
    if (this.expandedBytes + bytes <= this.mostExpanded) return;
    const most = this.mostExpanded === LIMITS.expandedBytes ? '' : ` and ${LIMITS.expansionRatio} times its own size`;
    throw limitError(`${this.path} expands to more than ${sizeOf(this.mostExpanded)}${most}`, UNPACK);
  }

  expand(bytes: number): void {
    this.expectExpansion(bytes);
    this.expandedBytes += bytes;
  }

  keep(bytes: number): void {
    this.spent.unpackedBytes += bytes;
    if (this.spent.unpackedBytes <= LIMITS.unpackedBytes) return;
    throw limitError(`${this.path} holds more than ${sizeOf(LIMITS.unpackedBytes)} of compressed databases`, UNPACK);
  }

  enter(depth: number): void {
    if (depth <= LIMITS.archiveDepth) return;
    throw limitError(`${this.path} holds archives more than ${LIMITS.archiveDepth} deep`, UNPACK);
  }
}
