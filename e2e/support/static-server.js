import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

export const PAGE_FOLDER = join(import.meta.dirname, '../../dist/page');

/** Not the root, so that every test proves that the page works from a sub-path. */
const SUB_PATH = '/tools/rowlens/';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
};

/** Serves a folder as any static host would, on a free loopback port. */
export async function serveFolder(folder = PAGE_FOLDER) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const path = pathname.slice(SUB_PATH.length) || 'index.html';
    const body = pathname.startsWith(SUB_PATH) && (await readFile(join(folder, path)).catch(() => undefined));
    if (!body) return response.writeHead(404).end();
    const caching = path.startsWith('assets/') ? 'max-age=3600, immutable' : 'no-cache';
    response.writeHead(200, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      'Cache-Control': caching,
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
