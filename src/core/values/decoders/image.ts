import type { Cell } from '../../engine/cell';
import { formatSize, signatureOf } from '../byte-text';
import type { ValueDecoder } from '../decoder';

/* eslint-disable no-control-regex */
const FORMATS = [
  { name: 'PNG', mediaType: 'image/png', signature: /^\x89PNG\r\n\x1a\n/ },
  { name: 'JPEG', mediaType: 'image/jpeg', signature: /^\xff\xd8\xff/ },
  { name: 'GIF', mediaType: 'image/gif', signature: /^GIF8[79]a/ },
  { name: 'WebP', mediaType: 'image/webp', signature: /^RIFF.{4}WEBP/s },
  { name: 'AVIF', mediaType: 'image/avif', signature: /^.{4}ftypavi[fs]/s },
  { name: 'HEIC', mediaType: 'image/heic', signature: /^.{4}ftyp(hei[cx]|mif1)/s },
  { name: 'BMP', mediaType: 'image/bmp', signature: /^BM.{4}\0{4}.{4}[\x0c\x28\x38\x6c\x7c]\0{3}/s },
];
const SVG = {
  name: 'SVG',
  mediaType: 'image/svg+xml',
  signature: /^(\ufeff|\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<svg[\s>]/,
};
const HEAD = 512;

function formatOf(cell: Cell): typeof SVG | undefined {
  if (typeof cell === 'string') return SVG.signature.test(cell.slice(0, HEAD)) ? SVG : undefined;
  // Sixteen bytes are a UUID that happens to start like an image.
  if (!(cell instanceof Uint8Array) || cell.length <= 16) return undefined;
  const head = signatureOf(cell, HEAD);
  return [...FORMATS, SVG].find(({ signature }) => signature.test(head));
}

export default {
  order: 20,
  shortForm({ cell, size }) {
    const format = cell instanceof Uint8Array ? formatOf(cell) : undefined;
    return format && { kind: 'image', text: `${format.name} image (${formatSize(size)})` };
  },
  views(cell) {
    const format = formatOf(cell);
    if (!format) return [];
    const bytes = cell instanceof Uint8Array ? cell : new TextEncoder().encode(String(cell));
    return [{ title: format.name, type: 'image', mediaType: format.mediaType, bytes }];
  },
} satisfies ValueDecoder;
