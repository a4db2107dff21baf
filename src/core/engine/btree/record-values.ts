// A record names each value's storage class and size by one number, its serial type.
import { Stored } from '../cell';

const FIXED_SIZES = Uint8Array.of(0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0);
export const SERIAL_INT64 = 6;
export const SERIAL_REAL = 7;
const SERIAL_ZERO = 8;
const SERIAL_ONE = 9;
const FIRST_VARIABLE = 12;

export function serialSize(type: number): number {
  return type < FIRST_VARIABLE ? FIXED_SIZES[type]! : (type - FIRST_VARIABLE) >>> 1;
}

export function serialClass(type: number): Stored {
  if (type >= FIRST_VARIABLE) return type & 1 ? Stored.Text : Stored.Blob;
  if (type === SERIAL_REAL) return Stored.Real;
  return type === 0 || type > SERIAL_ONE ? Stored.Null : Stored.Integer;
}

/** Rounds an integer past 2^53 to the nearest double. */
export function readNumber(view: DataView, at: number, type: number): number {
  switch (type) {
    case 1:
      return view.getInt8(at);
    case 2:
      return view.getInt16(at);
    case 3:
      return (view.getInt16(at) << 8) | view.getUint8(at + 2);
    case 4:
      return view.getInt32(at);
    case 5:
      return view.getInt16(at) * 2 ** 32 + view.getUint32(at + 2);
    case SERIAL_INT64:
      return view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4);
    case SERIAL_REAL:
      return view.getFloat64(at);
    default:
      return type - SERIAL_ZERO;
  }
}
