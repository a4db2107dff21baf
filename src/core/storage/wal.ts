import type { ByteSource } from '../files/byte-source';
import { recordReader } from './block-reader';
import { layOver, type StoredPages } from './stored-pages';
import { FRAME_HEADER_BYTES, WAL_HEADER_BYTES, type WalIndex } from './wal-index';

export interface Wal {
  index: WalIndex;
  commits: number;
  /** For each page, its frames in order. */
  framesByPage: ReadonlyMap<number, number[]>;
  /** The page that a frame holds. */
  image(frame: number): Uint8Array;
}

export function openWal(source: ByteSource, index: WalIndex): Wal {
  const read = recordReader(source, WAL_HEADER_BYTES, FRAME_HEADER_BYTES + index.pageSize);
  const framesByPage = new Map<number, number[]>();
  index.framePages.forEach((page, frame) => framesByPage.get(page)?.push(frame) ?? framesByPage.set(page, [frame]));
  const image = (frame: number): Uint8Array => read(frame).subarray(FRAME_HEADER_BYTES);
  return { index, commits: index.commitEnds.length, framesByPage, image };
}

/** How many of the sorted numbers are below `limit`. */
export function countBelow(sorted: ArrayLike<number>, limit: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many frames the commits up to this one wrote. */
export function framesUpTo({ index }: Wal, commit: number): number {
  return index.commitEnds[commit - 1] ?? 0;
}

export function pagesAtCommit(base: StoredPages, wal: Wal, commit: number): StoredPages {
  const pageCount = wal.index.commitSizes[commit - 1];
  if (pageCount === undefined) return base;
  const end = framesUpTo(wal, commit);
  function placeOf(number: number): number | undefined {
    const frames = wal.framesByPage.get(number);
    return frames && frames[0]! < end ? frames[countBelow(frames, end) - 1] : undefined;
  }
  return layOver(base, { pageCount, distinctPages: wal.framesByPage.size, placeOf, read: wal.image });
}
