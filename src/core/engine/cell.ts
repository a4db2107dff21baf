/** TEXT whose bytes are not valid Unicode. */
export interface InvalidText {
  invalidText: Uint8Array;
}

/** A stored value, exactly: INTEGER is always a bigint and REAL always a number, so 1 and 1.0 stay apart. */
export type Cell = null | bigint | number | string | Uint8Array | InvalidText;

/** SQLite's own codes for the storage classes. */
export const Stored = { Integer: 1, Real: 2, Text: 3, Blob: 4, Null: 5 } as const;
export type Stored = (typeof Stored)[keyof typeof Stored];

export type StorageClass = 'integer' | 'real' | 'text' | 'blob' | 'null';

export function isInvalidText(cell: Cell): cell is InvalidText {
  return typeof cell === 'object' && cell !== null && 'invalidText' in cell;
}

export function storageClassOf(cell: Cell): StorageClass {
  if (cell === null) return 'null';
  if (typeof cell === 'bigint') return 'integer';
  if (typeof cell === 'number') return 'real';
  return typeof cell === 'string' || isInvalidText(cell) ? 'text' : 'blob';
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Equal in storage class and in value. */
export function sameCell(a: Cell, b: Cell): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (isInvalidText(a)) return isInvalidText(b) && sameBytes(a.invalidText, b.invalidText);
  return !isInvalidText(b) && sameBytes(a, b);
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Keeps a leading byte-order mark, and copies the bytes when they do not decode. */
export function decodeStoredText(bytes: Uint8Array): string | InvalidText {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return { invalidText: bytes.slice() };
  }
}

const STORED_BY_CLASS: Record<StorageClass, Stored> = {
  integer: Stored.Integer,
  real: Stored.Real,
  text: Stored.Text,
  blob: Stored.Blob,
  null: Stored.Null,
};

export function storedOf(cell: Cell): Stored {
  return STORED_BY_CLASS[storageClassOf(cell)];
}
