import { BtreePage, PageType, readUint32, usableSize } from '../../engine/btree/btree-page';
import { type CellExtent, cellExtent, recordFields, rowidIn } from '../../engine/btree/cells';
import { type Freelist, readFreelist } from '../../engine/btree/freelist';
import type { Catalog } from '../../engine/catalog-types';
import { type Cell, isInvalidText } from '../../engine/cell';
import { unlessDamaged } from '../../errors';
import { joinBytes } from '../../files/byte-source';
import type { PageSource } from '../../storage/page-source';

export interface FoundRow {
  page: number;
  rowid: bigint | undefined;
  /** In the order of the record. One that is lost is undefined. */
  fields: (Cell | undefined)[];
  isWhole: boolean;
}

/** A page of zeros is believed only as the end of a run that is at least this long on the page before. */
const ZERO_RUN = 16;

const isZero = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);

/** A sector of 512 bytes, less the link with which an overflow page starts. */
const WIPED_RUN = 508;

function hasZeroRun(bytes: Uint8Array): boolean {
  let run = 0;
  return bytes.some((byte) => (run = byte === 0 ? run + 1 : 0) >= WIPED_RUN);
}

/** Zeros in text where a whole sector is zeros, or at the end of an overflow page. In a BLOB they may be its own. */
function hasWipedText(payload: Uint8Array, fields: FoundRow['fields'] = [], { overflow }: CellExtent): boolean {
  if (payload.length < WIPED_RUN && overflow === 0) return false;
  const texts = fields.flatMap((field) =>
    typeof field === 'string' ? field : isInvalidText(field ?? null) ? '\0' : [],
  );
  return texts.some((text) => text.includes('\0')) && (hasZeroRun(payload) || (overflow > 0 && payload.at(-1) === 0));
}

export const hasRowids = ({ type }: BtreePage): boolean =>
  type === PageType.TableLeaf || type === PageType.TableInterior;

/** Reads the pages of a damaged file, and remembers which of them have an owner. */
export class PageReader {
  readonly usable: number;
  readonly freelist: Freelist;
  private readonly claimed: Uint8Array;

  constructor(
    readonly pages: PageSource,
    private readonly encoding: Catalog['encoding'],
  ) {
    this.usable = usableSize(pages);
    this.freelist = readFreelist(pages);
    this.claimed = new Uint8Array(pages.pageCount + 1);
    for (const number of [...this.freelist.trunks.keys(), ...this.freelist.leaves]) this.claim(number);
  }

  /** Neither free nor part of anything read so far. */
  isUnclaimed(number: number): boolean {
    return number > 0 && this.claimed[number] === 0;
  }

  claim(number: number): void {
    this.claimed[number] = 1;
  }

  treePage(number: number): BtreePage | undefined {
    return unlessDamaged(() => new BtreePage(this.pages, number));
  }

  /** The pages without an owner that are missing or hold only zeros. */
  blankPages(): number[] {
    const isBlank = (number: number): boolean => unlessDamaged(() => isZero(this.pages.page(number, true))) ?? true;
    return [...this.claimed.keys()].filter((number) => this.isUnclaimed(number) && isBlank(number));
  }

  /** One for each cell that holds a row, and undefined where not even its start can be read. */
  rowsOf(page: BtreePage): (FoundRow | undefined)[] {
    const count = page.type === PageType.TableInterior ? 0 : page.cellCount;
    const endInZero: FoundRow[] = [];
    const rows = Array.from({ length: count }, (_, cell) => {
      const extent = unlessDamaged(() => cellExtent(page, cell, this.usable));
      if (!extent) return undefined;
      const payload = this.payloadOf(page, extent);
      const fields = recordFields(payload, extent.payloadSize, this.encoding);
      const isWhole = payload.length === extent.payloadSize && !hasWipedText(payload, fields, extent);
      const row = fields && { page: page.number, rowid: rowidIn(page, extent), fields, isWhole };
      if (row && page.bytes[extent.end - 1] === 0 && !page.bytes[extent.end]) endInZero.push(row);
      return row;
    });
    // Where a part of the page was wiped, the row before it has lost its end.
    if (rows.includes(undefined)) for (const row of endInZero) row.isWhole = false;
    return rows;
  }

  /** As much of its start as can be trusted. */
  private payloadOf(page: BtreePage, { payloadAt, payloadSize, localSize, overflow }: CellExtent): Uint8Array {
    const parts = [page.bytes.subarray(payloadAt, payloadAt + localSize)];
    const seen = new Set<number>();
    for (
      let [number, left] = [overflow, payloadSize - localSize];
      left > 0 && this.isUnclaimed(number) && !seen.has(number);
    ) {
      const bytes = unlessDamaged(() => this.pages.page(number));
      if (!bytes) break;
      const [next, content] = [readUint32(bytes, 0), bytes.subarray(4, Math.min(this.usable, 4 + left))];
      left -= content.length;
      if (left > 0 ? next === 0 || next > this.pages.pageCount : next !== 0) break;
      // The last page of a chain has no link, so nothing but its content shows that it was wiped.
      if (left === 0 && isZero(content) && !isZero(parts.at(-1)!.subarray(-ZERO_RUN))) break;
      parts.push(content);
      seen.add(number);
      number = next;
    }
    return parts.length === 1 ? parts[0]! : joinBytes(parts);
  }
}
