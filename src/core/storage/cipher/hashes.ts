import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { type HashName, KEY_BYTES } from './settings';

export const HASHES = { 'SHA-1': sha1, 'SHA-256': sha256, 'SHA-512': sha512 };

export async function deriveKey(
  secret: Uint8Array,
  salt: Uint8Array,
  hash: HashName,
  iterations: number,
): Promise<Uint8Array> {
  // WebCrypto is many times faster, but a page served over plain HTTP has none.
  const subtle = globalThis.crypto?.subtle;
  if (!subtle) return pbkdf2(HASHES[hash], secret, salt, { c: iterations, dkLen: KEY_BYTES });
  const material = await subtle.importKey('raw', secret.slice(), 'PBKDF2', false, ['deriveBits']);
  const parameters = { name: 'PBKDF2', hash, salt: salt.slice(), iterations };
  return new Uint8Array(await subtle.deriveBits(parameters, material, KEY_BYTES * 8));
}
