import { RowlensError } from '../../errors';

/** A reference to an object of a keyed archive. */
export class Uid {
  constructor(readonly index: number) {}
}

export class PlistDate {
  constructor(readonly secondsSince2001: number) {}
}

/** As in a cell, an integer is a bigint and a real is a number. */
export type Plist =
  null | boolean | bigint | number | string | Uint8Array | Uid | PlistDate | Plist[] | Map<string, Plist>;

const MAGIC = 'bplist00';
const TRAILER_BYTES = 32;
const MAX_DEPTH = 500;
const latin1 = new TextDecoder('latin1');
const utf16 = new TextDecoder('utf-16be', { ignoreBOM: true });

export function isBinaryPlist(bytes: Uint8Array): boolean {
  return latin1.decode(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

export function badPlist(cause: string): RowlensError {
  return new RowlensError('bad-plist', `The property list is damaged: ${cause}.`);
}

/** Takes time and memory in proportion to the input, whatever its counts and references claim. */
export function parseBinaryPlist(bytes: Uint8Array): Plist {
  if (!isBinaryPlist(bytes)) throw badPlist(`it does not start with ${MAGIC}`);
  if (bytes.length < MAGIC.length + TRAILER_BYTES) throw badPlist('it is cut short');
  return new PlistReader(bytes).root();
}

class PlistReader {
  private readonly view: DataView;
  private readonly offsetSize: number;
  private readonly referenceSize: number;
  private readonly objectCount: number;
  private readonly offsetTable: number;
  /** By offset. An object that is still being read is undefined. */
  private readonly objects = new Map<number, Plist | undefined>();
  private position = 0;
  /** Objects never overlap, so together they cannot take more bytes than there are. */
  private bytesLeft: number;

  constructor(private readonly bytes: Uint8Array) {
    const trailer = bytes.length - TRAILER_BYTES;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.offsetSize = this.unsigned(trailer + 6, 1);
    this.referenceSize = this.unsigned(trailer + 7, 1);
    this.objectCount = this.unsigned(trailer + 8, 8);
    this.offsetTable = this.unsigned(trailer + 24, 8);
    this.bytesLeft = this.offsetTable;
    const fits = this.offsetTable + this.objectCount * this.offsetSize <= trailer;
    if (!fits || this.offsetSize === 0 || this.referenceSize === 0)
      throw badPlist('it is cut short or its end is wrong');
  }

  root(): Plist {
    return this.object(this.unsigned(this.bytes.length - 16, 8), 0);
  }

  private unsigned(at: number, size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + this.view.getUint8(at + i);
    return value;
  }

  /** Steps over `size` bytes, and returns where they start. */
  private take(size: number): number {
    const start = this.position;
    this.position += size;
    this.bytesLeft -= size;
    if (!(this.position <= this.offsetTable && this.bytesLeft >= 0)) throw badPlist('an object runs past its end');
    return start;
  }

  private slice(size: number): Uint8Array {
    return this.bytes.subarray(this.take(size), this.position);
  }

  private object(index: number, depth: number): Plist {
    if (index >= this.objectCount) throw badPlist(`it has no object ${index}`);
    if (depth > MAX_DEPTH) throw badPlist(`it nests more than ${MAX_DEPTH} deep`);
    const offset = this.unsigned(this.offsetTable + index * this.offsetSize, this.offsetSize);
    if (!this.objects.has(offset)) {
      this.objects.set(offset, undefined);
      this.position = offset;
      this.objects.set(offset, this.read(depth));
    }
    const object = this.objects.get(offset);
    if (object === undefined) throw badPlist('an object contains itself');
    return object;
  }

  private read(depth: number): Plist {
    const marker = this.view.getUint8(this.take(1));
    const low = marker & 0xf;
    if (marker === 0x00) return null;
    if (marker === 0x08 || marker === 0x09) return marker === 0x09;
    if (marker >= 0x10 && marker <= 0x14) return this.integer(1 << low);
    if (marker === 0x22) return this.view.getFloat32(this.take(4));
    if (marker === 0x23) return this.view.getFloat64(this.take(8));
    if (marker === 0x33) return new PlistDate(this.view.getFloat64(this.take(8)));
    switch (marker >> 4) {
      case 0x4:
        return this.slice(this.count(low));
      case 0x5:
        return latin1.decode(this.slice(this.count(low)));
      case 0x6:
        return utf16.decode(this.slice(this.count(low) * 2));
      case 0x8:
        return new Uid(this.unsigned(this.take(low + 1), low + 1));
      case 0xa:
      case 0xc:
        return this.members(this.count(low), depth);
      case 0xd:
        return this.dictionary(this.count(low), depth);
      default:
        throw badPlist(`0x${marker.toString(16)} is no type of object`);
    }
  }

  /** Only the 8-byte and 16-byte forms have a sign. */
  private integer(size: number): bigint {
    const value = this.slice(size).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    return size >= 8 ? BigInt.asIntN(size * 8, value) : value;
  }

  private count(low: number): number {
    if (low < 0xf) return low;
    const marker = this.view.getUint8(this.take(1));
    if (marker < 0x10 || marker > 0x13) throw badPlist('a length is not an integer');
    const size = 1 << (marker & 0xf);
    return this.unsigned(this.take(size), size);
  }

  private members(count: number, depth: number): Plist[] {
    const size = this.referenceSize;
    const start = this.take(count * size);
    return Array.from({ length: count }, (_, i) => this.object(this.unsigned(start + i * size, size), depth + 1));
  }

  private dictionary(count: number, depth: number): Map<string, Plist> {
    const members = this.members(count * 2, depth);
    const dictionary = new Map<string, Plist>();
    for (let i = 0; i < count; i++) {
      const key = members[i];
      if (typeof key !== 'string') throw badPlist('a key is not a string');
      dictionary.set(key, members[count + i] ?? null);
    }
    return dictionary;
  }
}
