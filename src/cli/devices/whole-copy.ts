import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { RowlensError } from '../../core/errors';
import { type Container, DATA_SUFFIXES, familyOf, type Fingerprint, WAL_HEADER_BYTES } from './container';
import { fingerprintOf } from './local-files';

export const MAX_ATTEMPTS = 8;
const PAUSE_MS = 40;

export interface FoundDatabase {
  container: Container;
  /** Within the container. */
  path: string;
  /** With its sidecars. */
  size: number;
}

type Fingerprints = (Fingerprint | undefined)[];

/**
 * Files that read the same twice over, all copied before any is read again, were all in that state at one moment.
 *
 * The WAL may also have grown. Until it is restarted, which changes the salts in its header, its committed frames never
 * change, so any earlier reading of it is a committed state of the same main file.
 */
export function isWhole(copied: Fingerprints, reread: Fingerprints): boolean {
  const [main, wal, journal] = copied;
  const [mainNow, walNow, journalNow] = reread;
  const walOnlyGrew = wal?.header.length === WAL_HEADER_BYTES * 2 && wal.header === walNow?.header;
  return (
    main !== undefined &&
    main.md5 === mainNow?.md5 &&
    journal?.md5 === journalNow?.md5 &&
    (wal?.md5 === walNow?.md5 || walOnlyGrew)
  );
}

/** Calls `attempt` until it gives something, with uneven pauses so as not to keep step with a writer. */
export async function untilWhole<T>(path: string, attempt: (number: number) => Promise<T | undefined>): Promise<T> {
  for (let number = 1; number <= MAX_ATTEMPTS; number++) {
    if (number > 1) await sleep(PAUSE_MS * number * Math.random());
    const result = await attempt(number);
    if (result !== undefined) return result;
  }
  throw new RowlensError(
    'torn-copy',
    `${path} changed during each of ${MAX_ATTEMPTS} attempts to copy it, so no copy could be trusted. ` +
      'Try again when the app is idle, or stop it first (rowlens pull --stop).',
  );
}

export function databaseGone(path: string): RowlensError {
  return new RowlensError('database-gone', `${path} is no longer there. Let the app create it, then try again.`);
}

/** Copies a database to `target`, with its sidecars beside it, in a state that was committed. Gives their suffixes. */
export function copyWhole(
  { container, path, size }: FoundDatabase,
  target: string,
  onProgress?: (bytes: number, attempt: number) => void,
): Promise<string[]> {
  const transfers = familyOf('', DATA_SUFFIXES).map((suffix) => ({ path: path + suffix, target: target + suffix }));
  return untilWhole(path, async (attempt) => {
    let bytes = 0;
    const reread = await container.copy(transfers, size, (count) => onProgress?.((bytes += count), attempt));
    const copied = await Promise.all(transfers.map((transfer) => fingerprintOf(transfer.target)));
    if (isWhole(copied, reread)) return DATA_SUFFIXES.filter((_, index) => copied[index + 1]);
    for (const transfer of transfers) rmSync(transfer.target, { force: true });
    // Once may be a file that is being replaced.
    if (attempt > 1 && !copied[0] && !reread[0]) throw databaseGone(path);
    return undefined;
  });
}
