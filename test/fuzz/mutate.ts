const EDGE_NUMBERS = [0, 1, 2, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff];
const WORDS = [...'"\'\\{}[](),:;<>\0\n', '\r\n', '\ufeff', '/*', '--', '__proto__', '1e999', '-1', '9007199254740993'];
const JSON_VALUES = [null, true, 0, -1, 1.5, 1e308, '', '#', '(', '__proto__', 'constructor', [], {}, [null], [[]]];

const splice = (bytes, at, removed, added = []) =>
  Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed)]);

/** Binary formats are mostly zeros, and what matters lies at or just before the other bytes. */
function placeIn(bytes, random) {
  if (random.chance(0.15)) return random.below(Math.min(bytes.length, 128));
  let at = random.below(bytes.length);
  for (let tries = 0; tries < 20 && !bytes[at]; tries++) at = random.below(bytes.length);
  return Math.max(0, at - random.below(4));
}

function overwrite(bytes, at, added) {
  bytes.set(added.slice(0, bytes.length - at), at);
  return bytes;
}

function edgeNumber(random) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(random.chance(0.3) ? random.below(40) : random.pick(EDGE_NUMBERS));
  const cut = bytes.subarray(random.pick([0, 2, 3]));
  return random.chance(0.5) ? cut : cut.reverse();
}

function pieceOf(bytes, random) {
  const from = placeIn(bytes, random);
  return Uint8Array.from(bytes.subarray(from, from + 1 + random.below(random.pick([8, 64, 1024]))));
}

const IN_PLACE = [
  (bytes, at, random) => overwrite(bytes, at, [bytes[at] ^ (1 << random.below(8))]),
  (bytes, at, random) => overwrite(bytes, at, [bytes[at] + random.pick([-1, 1])]),
  (bytes, at, random) => overwrite(bytes, at, random.bytes(1 + random.below(8))),
  (bytes, at, random) => overwrite(bytes, at, edgeNumber(random)),
  (bytes, at, random) => overwrite(bytes, at, pieceOf(bytes, random)),
  (bytes, at, random) => bytes.fill(random.pick([0, 0xff]), at, Math.min(bytes.length, at + random.below(64))),
];

const RESIZING = [
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, random) => splice(bytes, at, 1 + random.below(16)),
  (bytes, at, random) => splice(bytes, at, 0, pieceOf(bytes, random)),
  (bytes, at, random, words) => splice(bytes, at, random.below(4), Buffer.from(random.pick(words))),
  (bytes, at, random, words) =>
    splice(bytes, at, 0, Buffer.from(random.pick(words).repeat(random.pick([3, 50, 5000])))),
];

/** Changes a document and keeps it JSON, which reaches the code behind the parser. */
function mutateJson(text, random, words) {
  const root = { value: JSON.parse(text) };
  const places = [[root, 'value']];
  for (const [parent, key] of places) {
    const value = parent[key];
    if (value && typeof value === 'object') for (const inner of Object.keys(value)) places.push([value, inner]);
  }
  const [parent, key] = random.pick(places);
  const [otherParent, otherKey] = random.pick(places);
  const value = structuredClone(random.pick([random.pick(JSON_VALUES), otherParent[otherKey], random.pick(words)]));
  const name = Array.isArray(parent) || random.chance(0.8) ? key : random.pick(words);
  if (parent !== root && random.chance(0.2)) delete parent[key];
  else Object.defineProperty(parent, name, { value, enumerable: true, configurable: true, writable: true });
  return JSON.stringify(root.value);
}

function isJsonDocument(seed) {
  try {
    return typeof seed === 'string' && typeof JSON.parse(seed) === 'object';
  } catch {
    return false;
  }
}

export function mutate(seed, random, formatWords = []) {
  const words = formatWords.length > 0 && random.chance(0.6) ? formatWords : WORDS;
  const steps = random.pick([1, 1, 1, 2, 3, 8]);
  if (isJsonDocument(seed) && random.chance(0.7)) {
    let text = seed;
    for (let step = 0; step < steps; step++) text = mutateJson(text, random, words);
    return new TextEncoder().encode(text);
  }
  let bytes = Buffer.from(seed);
  // A shift ruins all of a binary file after it, so those mostly keep their length.
  const resizes = typeof seed === 'string' ? 0.6 : 0.15;
  for (let step = 0; step < steps; step++) {
    bytes = random.pick(random.chance(resizes) ? RESIZING : IN_PLACE)(bytes, placeIn(bytes, random), random, words);
  }
  return new Uint8Array(bytes);
}
