// Loaded only for an encrypted file.
export { decryptWith } from './decrypt';
export { findKeys } from './find-keys';
