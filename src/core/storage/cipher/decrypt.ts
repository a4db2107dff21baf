import { cbc } from '@noble/ciphers/aes.js';
import { hmac } from '@noble/hashes/hmac.js';
import { RowlensError } from '../../errors';
import { MIB } from '../../files/limits';
import { SQLITE_MAGIC } from '../../files/sniff';
import type { Decode } from '../plain-pages';
import { HASHES } from './hashes';
import { type CipherKeys, IV_BYTES, reservedBytesOf, SALT_BYTES } from './settings';

const CACHED_BYTES = 2 * MIB;

/** Undefined where the page fails its authentication code. The reserved bytes come back as zeros. */
export function decryptPage(
  { settings, key, hmacKey }: CipherKeys,
  number: number,
  stored: Uint8Array,
): Uint8Array | undefined {
  const start = number === 1 ? settings.plaintextHeader || SALT_BYTES : 0;
  const end = stored.length - reservedBytesOf(settings);
  if (settings.hmacHash) {
    const code = hmac
      .create(HASHES[settings.hmacHash], hmacKey)
      .update(stored.subarray(start, end + IV_BYTES))
      .update(Uint8Array.of(number, number >> 8, number >> 16, number >> 24))
      .digest();
    if (code.some((byte, at) => byte !== stored[end + IV_BYTES + at])) return undefined;
  }
  const page = new Uint8Array(stored.length);
  if (number === 1)
    page.set(settings.plaintextHeader ? stored.subarray(0, start) : new TextEncoder().encode(SQLITE_MAGIC));
  const iv = stored.subarray(end, end + IV_BYTES);
  cbc(key, iv, { disablePadding: true }).decrypt(stored.subarray(start, end), page.subarray(start, end));
  return page;
}

export function decryptWith(keys: CipherKeys): Decode {
  // Every look-up passes through the same few interior pages. An IV is random, so it tells a page's versions apart.
  const recent = new Map<string, Uint8Array>();
  const ivAt = keys.settings.pageSize - reservedBytesOf(keys.settings);
  return (number, stored) => {
    const version = `${number} ${String.fromCharCode(...stored.subarray(ivAt, ivAt + IV_BYTES))}`;
    // SQLCipher too accepts a page that was never written.
    const page =
      recent.get(version) ?? (stored.every((byte) => byte === 0) ? stored.slice() : decryptPage(keys, number, stored));
    if (!page)
      throw new RowlensError('damaged', `Page ${number} is damaged: it fails the cipher's authentication code.`);
    if (recent.size * stored.length >= CACHED_BYTES) recent.clear();
    recent.set(version, page);
    return page;
  };
}
