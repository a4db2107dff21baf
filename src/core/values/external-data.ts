import { signatureOf } from './byte-text';

export type ExternalData = { inline: Uint8Array } | { file: string };

/** Reads a Core Data attribute that allows external storage: a tag, then the data or the name of its file. */
export function readExternalData(bytes: Uint8Array): ExternalData | undefined {
  if (bytes[0] === 1) return { inline: bytes.subarray(1) };
  if (bytes[0] !== 2) return undefined;
  const file = /^([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\0?$/i.exec(signatureOf(bytes.subarray(1), 38))?.[1];
  return file === undefined ? undefined : { file };
}
