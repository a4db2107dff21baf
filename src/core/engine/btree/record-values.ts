// A record names each value's storage class and size by one number, its serial type.
import { Stored } from '../cell';

const FIXED_SIZES = Uint8Array.of(0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0);
export const SERIAL_INT64 = 6;
export const SERIAL_REAL = 7;
const SERIAL_ZERO = 8;
const SERIAL_ONE = 9;
const FIRST_VARIABLE = 12;

const scratch = new Uint8Array(8);
const scratchView = new DataView(scratch.buffer);

export function serialSize(type: number): number {
  return type < FIRST_VARIABLE ? FIXED_SIZES[type]! : (type - FIRST_VARIABLE) >>> 1;
}

export function serialClass(type: number): Stored {
  if (type >= FIRST_VARIABLE) return type & 1 ? Stored.Text : Stored.Blob;
  if (type === SERIAL_REAL) return Stored.Real;
  return type === 0 || type > SERIAL_ONE ? Stored.Null : Stored.Integer;
}

function load(bytes: Uint8Array, at: number): DataView {
  for (let i = 0; i < 8; i++) scratch[i] = bytes[at + i]!;
  return scratchView;
}

export function readInt64(bytes: Uint8Array, at: number): bigint {
  return load(bytes, at).getBigInt64(0);
}

/** Rounds an integer past 2^53 to the nearest double. */
export function readNumber(bytes: Uint8Array, at: number, type: number): number {
  if (type === SERIAL_REAL) return load(bytes, at).getFloat64(0);
  if (type >= SERIAL_ZERO) return type - SERIAL_ZERO;
  if (type === SERIAL_INT64) return load(bytes, at).getInt32(0) * 2 ** 32 + scratchView.getUint32(4);
  let value = (bytes[at]! << 24) >> 24;
  for (let i = 1; i < FIXED_SIZES[type]!; i++) value = value * 256 + bytes[at + i]!;
  return value;
}
