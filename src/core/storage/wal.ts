import type { ByteSource } from '../files/byte-source';
import { recordReader } from './block-reader';
import { layOver, type StoredPages } from './stored-pages';
import { FRAME_HEADER_BYTES, framesBetween, WAL_HEADER_BYTES, type WalIndex } from './wal-index';

export interface Wal {
  index: WalIndex;
  commits: number;
  /** The page that a frame holds. */
  image(frame: number): Uint8Array;
}

export function openWal(source: ByteSource, index: WalIndex): Wal {
  const read = recordReader(source, WAL_HEADER_BYTES, FRAME_HEADER_BYTES + index.pageSize);
  return { index, commits: index.commitEnds.length, image: (frame) => read(frame).subarray(FRAME_HEADER_BYTES) };
}

export function pagesAtCommit(base: StoredPages, wal: Wal, commit: number): StoredPages {
  const pageCount = wal.index.commitSizes[commit - 1];
  return pageCount === undefined ? base : layOver(base, pageCount, framesBetween(wal.index, 0, commit), wal.image);
}
