import type { ByteSource } from '../files/byte-source';
import { KIB, MIB } from '../files/limits';
import { windowReader } from './window-reader';

interface ReadSizes {
  shortest: number;
  longest: number;
  cached: number;
}

/** A call costs microseconds on a descriptor and a millisecond or more in a browser, so a browser reads further ahead. */
function readSizesOf({ handle }: Pick<ByteSource, 'handle'>): ReadSizes | undefined {
  if (handle.kind === 'slice') return readSizesOf({ handle: handle.of });
  if (handle.kind === 'bytes') return undefined;
  if (handle.kind === 'descriptor') return { shortest: 4 * KIB, longest: 256 * KIB, cached: 4 * MIB };
  return { shortest: 64 * KIB, longest: 4 * MIB, cached: 24 * MIB };
}

/** With `isBrief` the record is good only until the next read. */
export type RecordReader = (index: number, isBrief?: boolean) => Uint8Array;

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
  const sizes = readSizesOf(source);
  if (!sizes) return (index) => source.read(start + index * recordSize, recordSize);

  const readBriefly = source.readInto && windowReader(source.readInto, start, recordSize);
  const recordsPerChunk = Math.ceil(sizes.shortest / recordSize);
  const chunkSize = recordsPerChunk * recordSize;
  const mostChunks = Math.ceil(sizes.longest / chunkSize);
  const mostCached = sizes.cached / chunkSize;
  const blockOfChunk = new Map<number, Block>();
  const leastRecentFirst = new Set<Block>();
  let latest: Block | undefined;

  function forget(block: Block): void {
    leastRecentFirst.delete(block);
    for (let i = 0; i < block.chunks; i++) blockOfChunk.delete(block.firstChunk + i);
  }

  function load(firstChunk: number): Block {
    // A table's leaves run on with a gap for each interior page.
    const previous = blockOfChunk.get(firstChunk - 1) ?? blockOfChunk.get(firstChunk - 2);
    const wanted = Math.min(2 * (previous?.chunks ?? 0), mostChunks);
    let chunks = 1;
    while (chunks < wanted && !blockOfChunk.has(firstChunk + chunks)) chunks++;
    const block = { firstChunk, chunks, bytes: source.read(start + firstChunk * chunkSize, chunks * chunkSize) };
    for (let i = 0; i < chunks; i++) blockOfChunk.set(firstChunk + i, block);
    // A scan's blocks must die young: those that the cache holds for long are freed only by a full collection.
    const passed = previous && blockOfChunk.get(previous.firstChunk - 1);
    if (passed?.chunks === mostChunks) forget(passed);
    for (const old of leastRecentFirst) {
      if (blockOfChunk.size <= mostCached) break;
      forget(old);
    }
    return block;
  }

  return (index, isBrief) => {
    if (isBrief && readBriefly) return readBriefly(index);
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
