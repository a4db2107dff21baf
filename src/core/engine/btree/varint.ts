const MAX_LENGTH = 9;

export function varintLength(bytes: Uint8Array, at: number): number {
  let length = 1;
  while (length < MAX_LENGTH && bytes[at + length - 1]! >= 0x80) length++;
  return length;
}

/** For sizes and serial types. Exact up to 2^53, and merely huge beyond. */
export function readVarint(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let i = 0; i < length; i++) value = value * 128 + (bytes[at + i]! & 0x7f);
  return value;
}

export function readRowid(bytes: Uint8Array, at: number): bigint {
  const length = varintLength(bytes, at);
  if (length < 8) return BigInt(readVarint(bytes, at, length));
  const high = (BigInt(readVarint(bytes, at, 7)) << 7n) | BigInt(bytes[at + 7]! & 0x7f);
  return length < MAX_LENGTH ? high : BigInt.asIntN(64, (high << 8n) | BigInt(bytes[at + 8] ?? 0));
}
