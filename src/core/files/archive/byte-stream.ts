import { type ByteSource, bytesSource, joinBytes, sliceSource } from '../byte-source';
import type { Budget } from './budget';

/** Bytes that are read from front to back. Each method gives fewer than were asked for only at the end. */
export interface ByteStream {
  peek(length: number): Uint8Array;
  /** Returns how many it passed. */
  skip(length: number): number;
  take(length: number): ByteSource;
}

/** Takes members where they lie, so that an archive without compression costs no memory. */
export function streamOfSource(source: ByteSource): ByteStream {
  let offset = 0;
  function skip(length: number): number {
    const passed = Math.min(length, source.size - offset);
    offset += passed;
    return passed;
  }
  return {
    peek: (length) => source.read(offset, length),
    skip,
    take: (length) => sliceSource(source, offset, skip(length)),
  };
}

/** Over decompressed chunks. A length of Infinity takes all that is left. */
export function streamOfChunks(chunks: Iterator<Uint8Array>, budget: Budget): ByteStream {
  let held: Uint8Array = new Uint8Array();

  function peek(length: number): Uint8Array {
    while (held.length < length) {
      const next = chunks.next();
      if (next.done) break;
      held = held.length === 0 ? next.value : joinBytes([held, next.value]);
    }
    return held.subarray(0, length);
  }

  function consume(length: number, use?: (piece: Uint8Array, offset: number) => void): number {
    if (Number.isFinite(length)) budget.expectExpansion(length - held.length);
    let done = 0;
    while (done < length && peek(1).length > 0) {
      const piece = held.subarray(0, Math.min(held.length, length - done));
      use?.(piece, done);
      done += piece.length;
      held = held.subarray(piece.length);
    }
    return done;
  }

  function takeRest(): ByteSource {
    const pieces: Uint8Array[] = [];
    consume(Infinity, (piece) => {
      budget.keep(piece.length);
      pieces.push(piece);
    });
    return bytesSource(joinBytes(pieces));
  }

  function take(length: number): ByteSource {
    if (length === Infinity) return takeRest();
    budget.expectExpansion(length - held.length);
    budget.keep(length);
    const bytes = new Uint8Array(length);
    return bytesSource(
      bytes.subarray(
        0,
        consume(length, (piece, offset) => bytes.set(piece, offset)),
      ),
    );
  }

  return { peek, skip: (length) => consume(length), take };
}
