import type { ByteSource } from '../files/byte-source';
import { KIB, MIB } from '../files/limits';

const CHUNK = 64 * KIB;
const CACHED_BYTES = 12 * MIB;

/** A call costs microseconds on a descriptor and a millisecond or more in a browser, so a browser reads further ahead. */
function longestRead({ handle }: Pick<ByteSource, 'handle'>): number {
  if (handle.kind === 'slice') return longestRead({ handle: handle.of });
  if (handle.kind === 'bytes') return 0;
  return handle.kind === 'descriptor' ? 256 * KIB : 4 * MIB;
}

export type RecordReader = (index: number) => Uint8Array;

interface Block {
  firstChunk: number;
  chunks: number;
  bytes: Uint8Array;
}

/**
 * Reads a file of equal records, such as pages or WAL frames, through a small cache. A read that carries on where a
 * cached block ends takes twice as much as that block, so scans make few calls while random reads stay small.
 */
export function recordReader(source: ByteSource, start: number, recordSize: number): RecordReader {
  const longest = longestRead(source);
  if (longest === 0) return (index) => source.read(start + index * recordSize, recordSize);

  const recordsPerChunk = Math.ceil(CHUNK / recordSize);
  const chunkSize = recordsPerChunk * recordSize;
  const blockOfChunk = new Map<number, Block>();
  const leastRecentFirst = new Set<Block>();
  let cachedBytes = 0;
  let latest: Block | undefined;

  function load(firstChunk: number): Block {
    const wanted = Math.min(2 * (blockOfChunk.get(firstChunk - 1)?.chunks ?? 0), longest / chunkSize);
    let chunks = 1;
    while (chunks < wanted && !blockOfChunk.has(firstChunk + chunks)) chunks++;
    const block = { firstChunk, chunks, bytes: source.read(start + firstChunk * chunkSize, chunks * chunkSize) };
    for (let i = 0; i < chunks; i++) blockOfChunk.set(firstChunk + i, block);
    cachedBytes += chunks * chunkSize;
    for (const old of leastRecentFirst) {
      if (cachedBytes <= CACHED_BYTES) break;
      leastRecentFirst.delete(old);
      for (let i = 0; i < old.chunks; i++) blockOfChunk.delete(old.firstChunk + i);
      cachedBytes -= old.chunks * chunkSize;
    }
    return block;
  }

  return (index) => {
    const chunk = Math.floor(index / recordsPerChunk);
    if (!latest || chunk < latest.firstChunk || chunk >= latest.firstChunk + latest.chunks) {
      latest = blockOfChunk.get(chunk) ?? load(chunk);
      leastRecentFirst.delete(latest);
      leastRecentFirst.add(latest);
    }
    const offset = (index - latest.firstChunk * recordsPerChunk) * recordSize;
    return latest.bytes.subarray(offset, offset + recordSize);
  };
}
