import { hexToBytes } from '@noble/hashes/utils.js';
import { RowlensError } from '../../errors';
import { KEY_BYTES, SALT_BYTES } from './settings';

/** The ways in which what the user typed can be meant. */
export interface Secret {
  passphrase?: Uint8Array;
  rawKey?: Uint8Array;
  salt?: Uint8Array;
  /** Written as x'...', but not with the digits of a key. SQLCipher takes that for a passphrase. */
  isMalformed: boolean;
}

function hexIn(text: string, lengths: number[]): Uint8Array | undefined {
  const [, quoted, bare] = /^(?:x'([\da-f]+)'|(?:0x)?([\da-f]+))$/i.exec(text.trim()) ?? [];
  const digits = quoted ?? bare ?? '';
  return lengths.includes(digits.length / 2) ? hexToBytes(digits) : undefined;
}

export function readSecret(key: string): Secret {
  const raw = hexIn(key, [KEY_BYTES, KEY_BYTES + SALT_BYTES]);
  const isQuoted = /^x'.*'$/i.test(key.trim());
  return {
    // Apps use hex digits as passphrases too, so bare digits are tried both ways.
    passphrase: raw && isQuoted ? undefined : new TextEncoder().encode(key),
    rawKey: raw?.subarray(0, KEY_BYTES),
    salt: raw && raw.length > KEY_BYTES ? raw.subarray(KEY_BYTES) : undefined,
    isMalformed: isQuoted && !raw,
  };
}

export function readSalt(text: string): Uint8Array {
  const salt = hexIn(text, [SALT_BYTES]);
  if (salt) return salt;
  throw new RowlensError(
    'bad-salt',
    "A salt is 32 hex digits, bare or as x'...'. The app gets it from PRAGMA cipher_salt.",
  );
}
