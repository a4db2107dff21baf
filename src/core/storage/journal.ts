import { type ByteSource, hasSignature, viewOf } from '../files/byte-source';
import { JOURNAL_MAGIC } from '../files/sniff';
import { isPageSize, lockPageOf } from './header';
import type { SidecarPages } from './stored-pages';

const HEADER_FIELDS_BYTES = 28;
/** Written in place of the count of records where the app does not sync. */
const TO_THE_END = 0xffffffff;
const RECORDS_PER_READ = 64;

/** The pages as they were before a transaction that never finished. */
export interface Rollback extends SidecarPages {
  pageSize: number;
  /** False where the journal promises records that it does not hold. */
  isWhole: boolean;
}

export interface JournalHints {
  /** For a journal from before SQLite 3.5.8, which does not state it. */
  pageSize?: number;
  /** Some cipher libraries take a record's checksum before they encrypt it. */
  decrypt?(number: number, stored: Uint8Array): Uint8Array | undefined;
}

function checksumOf(page: Uint8Array, nonce: number): number {
  let sum = nonce;
  for (let at = page.length - 200; at > 0; at -= 200) sum += page[at]!;
  return sum >>> 0;
}

/** The file whose presence says that a transaction over several attached databases has not committed. */
export function superJournalOf(journal: ByteSource): string | undefined {
  if (journal.size < 16) return undefined;
  const trailer = journal.read(journal.size - 16, 16);
  const length = viewOf(trailer).getUint32(0);
  if (!hasSignature(trailer, JOURNAL_MAGIC, 8) || length === 0 || length > Math.min(4096, journal.size - 16)) {
    return undefined;
  }
  return new TextDecoder().decode(journal.read(journal.size - 16 - length, length));
}

function* recordsOf(journal: ByteSource, offset: number, count: number, size: number): Generator<Uint8Array> {
  for (let done = 0; done < count; done += RECORDS_PER_READ) {
    const wanted = Math.min(RECORDS_PER_READ, count - done) * size;
    const block = journal.read(offset + done * size, wanted);
    for (let at = 0; at + size <= block.length; at += size) yield block.subarray(at, at + size);
    if (block.length < wanted) return;
  }
}

/** Plays a journal back as SQLite does. Undefined for one that is not hot: empty, zeroed or without a valid header. */
export function readJournal(journal: ByteSource, hints: JournalHints = {}): Rollback | undefined {
  const first = journal.read(0, HEADER_FIELDS_BYTES);
  // SQLite takes a sector for 512 bytes until it has read the header.
  if (journal.size < 512 || !hasSignature(first, JOURNAL_MAGIC)) return undefined;
  const pageCount = viewOf(first).getUint32(16);
  const sectorSize = viewOf(first).getUint32(20);
  const pageSize = viewOf(first).getUint32(24) || (hints.pageSize ?? 0);
  if (!isPageSize(pageSize) || sectorSize < 32 || sectorSize > 65536 || sectorSize & (sectorSize - 1)) return undefined;

  const recordSize = pageSize + 8;
  const places = new Map<number, number>();
  const rollback = (isWhole: boolean): Rollback => ({
    pageSize,
    pageCount,
    isWhole,
    distinctPages: places.size,
    placeOf: (number) => places.get(number),
    read: (place) => journal.read(place, pageSize),
  });

  // Each time that the app's cache spills, it starts another segment with a header of its own.
  for (let offset = 0; offset === 0 || offset + sectorSize <= journal.size;) {
    const header = journal.read(offset, HEADER_FIELDS_BYTES);
    if (!hasSignature(header, JOURNAL_MAGIC)) break;
    const promised = viewOf(header).getUint32(8);
    const nonce = viewOf(header).getUint32(12);
    offset += sectorSize;
    const end = offset + promised * recordSize;
    for (const record of recordsOf(journal, offset, promised, recordSize)) {
      const number = viewOf(record).getUint32(0);
      if (number === 0 || number === lockPageOf(pageSize)) break;
      if (number <= pageCount) {
        const page = record.subarray(4, -4);
        const checksum = viewOf(record).getUint32(pageSize + 4);
        const holds = (bytes?: Uint8Array): boolean => bytes !== undefined && checksumOf(bytes, nonce) === checksum;
        if (!holds(page) && !holds(hints.decrypt?.(number, page))) break;
        places.set(number, offset + 4);
      }
      offset += recordSize;
    }
    if (offset !== end) return rollback(promised === TO_THE_END);
    offset = Math.ceil(offset / sectorSize) * sectorSize;
  }
  return rollback(true);
}
