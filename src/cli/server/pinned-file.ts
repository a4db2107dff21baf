import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { RowlensError } from '../../core/errors';
import { WAL_HEADER_BYTES } from '../devices/container';
import { readHead, unlessMissing } from '../devices/local-files';

/** A file as it was at one moment. Once those bytes are gone, reading fails. */
export interface PinnedFile {
  size: number;
  isIntact(): boolean;
  read(offset: number, length: number): Promise<Buffer>;
}

function versionOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeNs} ${readHead(path, 100).toString('hex')}`;
}

/** What a WAL has committed stays as it is while the WAL grows, until a restart gives it a new header. */
function generationOf(path: string): string {
  return readHead(path, WAL_HEADER_BYTES).toString('hex');
}

export function changedSinceOpened(name: string): RowlensError {
  return new RowlensError('file-changed', `${name} has changed since the page opened it. Press R to read it again.`);
}

/** No descriptor is kept, as on Windows it would stop the app from replacing its file. */
export function pinFile(path: string, name: string, isWal = false): PinnedFile | undefined {
  const identify = isWal ? generationOf : versionOf;
  const pinned = identify(path);
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) return undefined;
  const isIntact = (): boolean => identify(path) === pinned;

  async function read(offset: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    if (length === 0) return bytes;
    const file = await open(path, 'r').catch(unlessMissing);
    const result = await file?.read(bytes, 0, length, offset).finally(() => file.close());
    if (result?.bytesRead !== length || !isIntact()) throw changedSinceOpened(name);
    return bytes;
  }

  return { size, isIntact, read };
}
