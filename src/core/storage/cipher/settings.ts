export type HashName = 'SHA-1' | 'SHA-256' | 'SHA-512';

export interface CipherSettings {
  name: string;
  pageSize: number;
  kdfHash: HashName;
  iterations: number;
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
