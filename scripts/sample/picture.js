import { crc32, deflateSync } from 'node:zlib';

const WIDTH = 160;
const HEIGHT = 100;
/** The sky, the sun, and three ridges from far to near. */
const PALETTES = [
  ['bfe0f5', 'fff6d6', '8fb3cf', '55876f', '2f5d46'],
  ['f8c9a0', 'fff1c2', 'c98f8f', '7d5a7a', '3f3553'],
  ['dfe6ea', 'f7f9fa', 'b4c2c9', '7f979b', '4a6361'],
];

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  const framed = Buffer.alloc(body.length + 8);
  framed.writeUInt32BE(data.length);
  body.copy(framed, 4);
  framed.writeUInt32BE(crc32(body), body.length + 4);
  return framed;
}

function colourAt(x, y, seed) {
  const ridgeTop = (ridge) =>
    22 + 20 * ridge + 9 * Math.sin(x / 23 + seed * ridge) + 4 * Math.sin(x / 9 + seed + 2 * ridge);
  const ridge = [3, 2, 1].find((number) => y > ridgeTop(number));
  if (ridge) return ridge + 1;
  return Math.hypot(x - 30 - ((seed * 37) % 100), y - 20) < 9 ? 1 : 0;
}

/** A small PNG of mountains, different for each seed. */
export function picture(seed) {
  const header = Buffer.from([0, 0, 0, WIDTH, 0, 0, 0, HEIGHT, 8, 3, 0, 0, 0]);
  const lines = Array.from({ length: HEIGHT }, (_, y) => [
    0,
    ...Array.from({ length: WIDTH }, (_, x) => colourAt(x, y, seed)),
  ]);
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', header),
    chunk('PLTE', Buffer.from(PALETTES[seed % PALETTES.length].join(''), 'hex')),
    chunk('IDAT', deflateSync(Buffer.from(lines.flat()))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
