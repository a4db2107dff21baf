import type { ByteSource } from '../files/byte-source';
import { KIB } from '../files/limits';

const WINDOW_BYTES = 128 * KIB;
/** How many scans can take turns, as those of a table and its index do, without losing their places. */
const WINDOWS = 4;
const GROWTH = 4;

interface Window {
  buffer: Uint8Array;
  first: number;
  count: number;
}

/**
 * Reads equal records into a few buffers that are used again and again, since new memory costs a scan more than the
 * reading does. A record is good until the next read. A read that carries on from a window takes more than that did.
 */
export function windowReader(
  readInto: NonNullable<ByteSource['readInto']>,
  start: number,
  recordSize: number,
): (index: number) => Uint8Array {
  const mostRecords = Math.ceil(WINDOW_BYTES / recordSize);
  const latestFirst: Window[] = [];

  function fill(index: number): Window {
    // A table's leaves run on with a gap for each interior page, and SQLite's integrity check walks them backwards.
    const passed = latestFirst.find(({ first, count }) => index >= first - 2 && index <= first + count + 1);
    const wanted = passed ? Math.min(GROWTH * passed.count || 1, mostRecords) : 1;
    const first = passed && index < passed.first ? Math.max(0, index + 1 - wanted) : index;
    const window = passed ?? latestFirst[WINDOWS - 1] ?? newWindow();
    [window.first, window.count] = [first, 0];
    const { length } = readInto(window.buffer.subarray(0, wanted * recordSize), start + first * recordSize);
    window.count = Math.floor(length / recordSize);
    return window;
  }

  function newWindow(): Window {
    latestFirst.push({ buffer: new Uint8Array(mostRecords * recordSize), first: 0, count: 0 });
    return latestFirst.at(-1)!;
  }

  return (index) => {
    const window = latestFirst.find(({ first, count }) => index >= first && index < first + count) ?? fill(index);
    if (window !== latestFirst[0]) latestFirst.unshift(...latestFirst.splice(latestFirst.indexOf(window), 1));
    const offset = (index - window.first) * recordSize;
    return window.buffer.subarray(offset, offset + recordSize);
  };
}
