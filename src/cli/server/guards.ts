import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { RowlensError } from '../../core/errors';

/** A site whose name was pointed at 127.0.0.1 is same-origin to the browser. Only its Host gives it away. */
export function requireOwnHost({ headers, socket }: IncomingMessage): void {
  const ports = socket.localPort === 80 ? ['', ':80'] : [`:${socket.localPort}`];
  const hosts = ports.flatMap((port) => [`127.0.0.1${port}`, `localhost${port}`]);
  if (hosts.includes(headers.host?.toLowerCase() ?? '')) return;
  throw new RowlensError('bad-host', `rowlens answers only as ${hosts.join(' or ')}. Open the URL that it printed.`);
}

/** Browsers leave Origin out of a same-origin GET, and out of a cross-site image or script, which Sec-Fetch-Site marks. */
export function requireOwnOrigin({ headers }: IncomingMessage): void {
  const own = `http://${headers.host?.toLowerCase()}`;
  const site = headers['sec-fetch-site'] ?? 'none';
  if ((headers.origin ?? own) === own && (site === 'same-origin' || site === 'none')) return;
  throw new RowlensError('bad-origin', 'Only the page that rowlens serves may ask for files and devices.');
}

export function requireToken(url: URL, token: string): void {
  const [given, expected] = [Buffer.from(url.searchParams.get('token') ?? ''), Buffer.from(token)];
  if (given.length === expected.length && timingSafeEqual(given, expected)) return;
  throw new RowlensError(
    'bad-token',
    'This address lacks the token of the rowlens that is running now. Open the URL that it printed.',
  );
}
