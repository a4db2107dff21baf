import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { familyOf, type Fingerprint, md5Of, STAMP_BYTES, WAL_HEADER_BYTES } from './container';

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A live app deletes its journal between any two calls, so a missing file is an answer. */
export function unlessMissing(error: unknown): undefined {
  if (errorCode(error) !== 'ENOENT') throw error;
  return undefined;
}

export function readHead(path: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return head.subarray(0, readSync(descriptor, head, 0, length, 0));
  } catch (error) {
    return unlessMissing(error) ?? Buffer.alloc(0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export async function fingerprintOf(path: string): Promise<Fingerprint | undefined> {
  const hash = createHash('md5');
  let header: string | undefined;
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
      header ??= chunk.toString('hex', 0, WAL_HEADER_BYTES);
      hash.update(chunk);
    }
  } catch (error) {
    return unlessMissing(error);
  }
  return { md5: hash.digest('hex'), header: header ?? '' };
}

export function stampOf(path: string): string {
  const parts = familyOf(path).map((member) => {
    const stats = statSync(member, { bigint: true, throwIfNoEntry: false });
    // Readers write to a -shm too, but not to its header.
    const modified = member === `${path}-shm` ? '' : stats?.mtimeNs;
    return stats && `${stats.ino} ${stats.size} ${modified} ${readHead(member, STAMP_BYTES).toString('hex')}`;
  });
  return md5Of(parts.join('\n'));
}
