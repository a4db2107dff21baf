export type HashName = 'SHA-1' | 'SHA-256' | 'SHA-512';

export const SALT_BYTES = 16;
export const IV_BYTES = 16;
export const KEY_BYTES = 32;
export const HASH_BYTES: Record<HashName, number> = { 'SHA-1': 20, 'SHA-256': 32, 'SHA-512': 64 };

export interface CipherSettings {
  name: string;
  pageSize: number;
  /** Absent where pages carry no authentication code. */
  hmacHash?: HashName;
  /** How many bytes at the start of the file are left readable. 0: the salt is there instead. */
  plaintextHeader: number;
}

export interface CipherKeys {
  settings: CipherSettings;
  key: Uint8Array;
  hmacKey: Uint8Array;
}

/** The end of each page: the IV and the authentication code, padded to whole AES blocks. */
export function reservedBytesOf({ hmacHash }: CipherSettings): number {
  return IV_BYTES + (hmacHash ? Math.ceil(HASH_BYTES[hmacHash] / 16) * 16 : 0);
}
