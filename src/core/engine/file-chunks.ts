import type { PageSource } from '../storage/page-source';

const CHUNK_SIZE = 1 << 20;

/** The pages as one file that needs no sidecar. */
export function* fileChunks(pages: PageSource): Generator<Uint8Array<ArrayBuffer>, void> {
  const perChunk = CHUNK_SIZE / pages.pageSize;
  for (let first = 1; first <= pages.pageCount; first += perChunk) {
    const count = Math.min(perChunk, pages.pageCount - first + 1);
    const chunk = new Uint8Array(count * pages.pageSize);
    for (let i = 0; i < count; i++) chunk.set(pages.page(first + i, true), i * pages.pageSize);
    yield chunk;
  }
}
