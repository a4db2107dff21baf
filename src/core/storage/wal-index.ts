import { type ByteSource, scanBlocks, viewOf } from '../files/byte-source';
import { KIB, MIB } from '../files/limits';
import { isPageSize } from './header';

export const WAL_HEADER_BYTES = 32;
export const FRAME_HEADER_BYTES = 24;

const MAGIC = 0x377f0682;
const FORMAT_VERSION = 3007000;

/** A WAL's committed frames, as plain data. Frames count from 0 and commits from 1. */
export interface WalIndex {
  pageSize: number;
  /** The page that each frame holds. */
  framePages: Uint32Array;
  /** For each commit, the number of frames up to its end. */
  commitEnds: Uint32Array;
  /** For each commit, the database's length in pages. */
  commitSizes: Uint32Array;
  /** Commits that SQLite ignores, because a frame in them or before them fails its checksum. */
  lostCommits: number;
}

/** The running checksum, which every frame continues from the one before. */
class Checksum {
  private first = 0;
  private second = 0;

  constructor(private readonly littleEndian: boolean) {}

  add(view: DataView, from: number, to: number): void {
    let { first, second } = this;
    // A constant byte order lets the compiler turn each read into one load.
    if (this.littleEndian) {
      for (let at = from; at < to; at += 8) {
        first = (first + view.getInt32(at, true) + second) | 0;
        second = (second + view.getInt32(at + 4, true) + first) | 0;
      }
    } else {
      for (let at = from; at < to; at += 8) {
        first = (first + view.getInt32(at) + second) | 0;
        second = (second + view.getInt32(at + 4) + first) | 0;
      }
    }
    this.first = first;
    this.second = second;
  }

  isStoredAt(view: DataView, at: number): boolean {
    return view.getInt32(at) === this.first && view.getInt32(at + 4) === this.second;
  }
}

/**
 * Recovers a WAL as SQLite does: frames count while their salts and checksums hold, and up to the last commit among
 * them. Undefined where the header itself is invalid, in which case SQLite ignores the file.
 */
export function indexWal(wal: ByteSource): WalIndex | undefined {
  if (wal.size < WAL_HEADER_BYTES) return undefined;
  const header = viewOf(wal.read(0, WAL_HEADER_BYTES));
  const magic = header.getUint32(0);
  const pageSize = header.getUint32(8);
  if ((magic & ~1) !== MAGIC || header.getUint32(4) !== FORMAT_VERSION || !isPageSize(pageSize)) return undefined;
  const checksum = new Checksum(magic === MAGIC);
  checksum.add(header, 0, 24);
  if (!checksum.isStoredAt(header, 24)) return undefined;

  const [salt1, salt2] = [header.getInt32(16), header.getInt32(20)];
  const frameSize = FRAME_HEADER_BYTES + pageSize;
  const framePages: number[] = [];
  const commitEnds: number[] = [];
  const commitSizes: number[] = [];
  let isBroken = false;
  let lostCommits = 0;
  // A buffer that is used again should stay in the processor's cache; otherwise calls are what costs.
  const blockSize = frameSize * Math.ceil((wal.readInto ? 256 * KIB : 4 * MIB) / frameSize);
  scan: for (const block of scanBlocks(wal, blockSize, WAL_HEADER_BYTES)) {
    const view = viewOf(block);
    for (let at = 0; at + frameSize <= block.length; at += frameSize) {
      const page = view.getUint32(at);
      if (page === 0 || view.getInt32(at + 8) !== salt1 || view.getInt32(at + 12) !== salt2) break scan;
      const sizeAfterCommit = view.getUint32(at + 4);
      checksum.add(view, at, at + 8);
      checksum.add(view, at + FRAME_HEADER_BYTES, at + frameSize);
      isBroken ||= !checksum.isStoredAt(view, at + 16);
      if (isBroken) {
        lostCommits += Number(sizeAfterCommit !== 0);
        continue;
      }
      framePages.push(page);
      if (sizeAfterCommit === 0) continue;
      commitEnds.push(framePages.length);
      commitSizes.push(sizeAfterCommit);
    }
  }
  return {
    pageSize,
    framePages: new Uint32Array(framePages).slice(0, commitEnds.at(-1) ?? 0),
    commitEnds: new Uint32Array(commitEnds),
    commitSizes: new Uint32Array(commitSizes),
    lostCommits,
  };
}
