import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { RowlensError } from '../../core/errors';
import { walkFolder } from '../../node/walk';
import { type Exchange, noRoute, requireMethod } from './http';

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.md', 'text/plain; charset=utf-8'],
  ['.json', 'application/json'],
  ['.webmanifest', 'application/manifest+json'],
  ['.wasm', 'application/wasm'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
]);

/** Serves the built page. An address is looked up among its files, and never becomes a path. */
export function pageFiles(folder: string): (exchange: Exchange) => Promise<void> {
  const index = join(folder, 'index.html');
  if (!existsSync(index)) {
    throw new RowlensError(
      'no-page',
      `The page is missing from ${folder}. Run "npm run build", or install rowlens again.`,
    );
  }
  const entries = walkFolder(folder, (_path, error) => {
    throw error;
  });
  const paths = new Map([['/', index], ...entries.map(({ name, path }) => [encodeURI(`/${name}`), path] as const)]);

  return async (exchange) => {
    const { pathname } = exchange.url;
    const path = paths.get(pathname);
    if (path === undefined) throw noRoute();
    requireMethod(exchange, 'GET');
    const bytes = await readFile(path);
    exchange.response.writeHead(200, {
      'Content-Type': TYPES.get(extname(path)) ?? 'application/octet-stream',
      'Content-Length': bytes.length,
      // An asset has a hash of its content in its name.
      'Cache-Control': pathname.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-store',
    });
    exchange.response.end(bytes);
  };
}
