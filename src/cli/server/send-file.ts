import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { RowlensError } from '../../core/errors';
import { parseRange } from './byte-range';
import type { Exchange } from './http';
import type { PinnedFile } from './pinned-file';

const CHUNK_BYTES = 4 << 20;

export async function sendFile({ request, response }: Exchange, file: PinnedFile): Promise<void> {
  const range = parseRange(request.headers.range, file.size);
  if (range === 'unsatisfiable') {
    response.setHeader('Content-Range', `bytes */${file.size}`);
    throw new RowlensError('bad-range', `The file has ${file.size} bytes, and the range holds none of them.`);
  }
  const { start, end } = range ?? { start: 0, end: file.size };
  const chunkAt = (offset: number): Promise<Buffer> => file.read(offset, Math.min(CHUNK_BYTES, end - offset));
  // Read before the headers go, so that a file that has changed can still be answered with the reason.
  const first = await chunkAt(start);
  response.writeHead(range ? 206 : 200, {
    'Content-Type': 'application/octet-stream',
    'Content-Length': end - start,
    'Accept-Ranges': 'bytes',
    ...(range && { 'Content-Range': `bytes ${start}-${end - 1}/${file.size}` }),
  });
  if (request.method === 'HEAD' || first.length === end - start) return void response.end(first);
  async function* chunks(): AsyncGenerator<Buffer> {
    yield first;
    for (let offset = start + CHUNK_BYTES; offset < end; offset += CHUNK_BYTES) yield await chunkAt(offset);
  }
  await pipeline(Readable.from(chunks(), { highWaterMark: 1 }), response);
}
