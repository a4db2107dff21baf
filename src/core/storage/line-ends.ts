// Copies that passed through a terminal or a shell that took them for text.
import { RowlensError } from '../errors';
import { type ByteSource, bytesSource, hasSignature } from '../files/byte-source';
import type { DatabaseFiles } from '../files/input-file';
import { LIMITS, MIB, sizeOf } from '../files/limits';
import { SQLITE_MAGIC } from '../files/sniff';
import { pullAgain, reencodedProblem } from '../files/unusable';
import { HEADER_BYTES, pageCountIn, pageSizeIn } from './header';
import { readJournal } from './journal';
import { indexWal } from './wal-index';

export type RepairedFiles = Partial<Record<'main' | 'wal' | 'journal', Uint8Array>>;

const CR = 0x0d;
const LF = 0x0a;
const SAMPLE_BYTES = MIB;
const BTREE_PAGE_TYPES = new Set([2, 5, 10, 13]);

/** How many CRs, up to two, come before every LF. 0 where there is no LF. */
function crsBeforeEveryLf(bytes: Uint8Array): number {
  let crs = bytes.includes(LF) ? 2 : 0;
  for (let at = bytes.indexOf(LF); at >= 0 && crs > 0; at = bytes.indexOf(LF, at + 1)) {
    crs = Math.min(crs, bytes[at - 1] !== CR ? 0 : bytes[at - 2] !== CR ? 1 : 2);
  }
  return crs;
}

function withoutCrs(bytes: Uint8Array, crs: number): Uint8Array {
  const restored = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LF) length -= crs;
    restored[length++] = bytes[at]!;
  }
  return restored.subarray(0, length);
}

/** What the bytes were, if a terminal gave each LF one CR, or two terminals gave it two. */
function* possibleOriginals(source: ByteSource): Generator<Uint8Array> {
  const sample = source.read(0, SAMPLE_BYTES);
  if (crsBeforeEveryLf(sample) === 0) return;
  const bytes = source.size > LIMITS.repairBytes ? sample : source.read(0, source.size);
  for (let crs = crsBeforeEveryLf(bytes); crs > 0; crs--) yield withoutCrs(bytes, crs);
}

export function lineEndsError(name: string, why: string): RowlensError {
  const cause = `Every LF in ${name} was turned into CRLF, as \`adb shell\` does on Windows and on older phones`;
  return new RowlensError('crlf-copy', `${cause}, and ${why}. ${pullAgain(name)}`);
}

function refuseLarge(name: string, source: ByteSource): void {
  if (source.size <= LIMITS.repairBytes) return;
  throw lineEndsError(name, `rowlens undoes that only up to ${sizeOf(LIMITS.repairBytes)}`);
}

function isUtf8Text(sample: Uint8Array): boolean {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(sample, { stream: true }).length < sample.length - 3;
  } catch {
    return false;
  }
}

function countBtreePages(bytes: Uint8Array, pageSize: number): number {
  let count = 0;
  for (let at = pageSize; at < Math.min(bytes.length, SAMPLE_BYTES); at += pageSize) {
    count += Number(BTREE_PAGE_TYPES.has(bytes[at]!));
  }
  return count;
}

/** The caller has yet to see that the result is sound. */
export function restoreMain({ name, main }: DatabaseFiles): Uint8Array | undefined {
  const header = main.read(0, HEADER_BYTES);
  const statedSize = hasSignature(header, SQLITE_MAGIC) ? pageSizeIn(header) : undefined;
  const pageSize = statedSize ?? 512;
  const pageCount = (statedSize && pageCountIn(header)) ?? Math.floor(main.size / pageSize);
  if (statedSize && main.size === pageCount * pageSize) return undefined;

  const originals = [...possibleOriginals(main)];
  const whole = main.size <= LIMITS.repairBytes && originals.find(({ length }) => length % pageSize === 0);
  if (whole) return whole;
  const sample = main.read(0, SAMPLE_BYTES);
  if (main.size % pageSize !== 0 && isUtf8Text(sample)) {
    const { code, message } = reencodedProblem(name, 'UTF-8');
    throw new RowlensError(code, message);
  }
  if (originals.some((bytes) => countBtreePages(bytes, pageSize) > countBtreePages(sample, pageSize) && statedSize)) {
    refuseLarge(name, main);
    throw lineEndsError(name, 'undoing that does not give whole pages');
  }
  return undefined;
}

/** A sidecar's checksums tell whether the result is right: `measure` counts the records that pass them. */
function restoreSidecar(
  name: string,
  source: ByteSource,
  measure: (source: ByteSource) => number,
): Uint8Array | undefined {
  for (const bytes of possibleOriginals(source)) {
    if (measure(bytesSource(bytes)) <= measure(source)) continue;
    refuseLarge(name, source);
    return bytes;
  }
  return undefined;
}

export function restoreWal({ name, wal }: DatabaseFiles): Uint8Array | undefined {
  return wal && restoreSidecar(`${name}-wal`, wal, (source) => indexWal(source)?.framePages.length ?? -1);
}

export function restoreJournal({ name, journal }: DatabaseFiles): Uint8Array | undefined {
  return journal && restoreSidecar(`${name}-journal`, journal, (source) => readJournal(source)?.distinctPages ?? -1);
}
