import { createReadStream, createWriteStream, readdirSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Container, type ContainerFile, PEEK_BYTES, SQLITE_MAGIC } from './container';
import { skippedNote } from './failures';
import { errorCode, fingerprintOf, readHead, stampOf, unlessMissing } from './local-files';

/** A folder on this machine, such as a simulator's container. Links are not followed out of it. */
export function folderContainer(folder: string, note: (message: string) => void): Container {
  function* walk(parent: string): Generator<ContainerFile> {
    for (const entry of readdirSync(join(folder, parent), { withFileTypes: true })) {
      const path = parent + entry.name;
      try {
        if (entry.isDirectory()) yield* walk(`${path}/`);
        else if (entry.isFile()) yield describe(path);
      } catch (error) {
        if (errorCode(error) !== 'ENOENT') note(skippedNote(path));
      }
    }
  }

  function describe(path: string): ContainerFile {
    const file = join(folder, path);
    const hasMagic = readHead(file, SQLITE_MAGIC.length).toString('latin1') === SQLITE_MAGIC;
    return { path, size: statSync(file).size, hasMagic };
  }

  return {
    prefix: '',
    folder,
    list: async () => [...walk('')],
    peek: async ({ path }) => readHead(join(folder, path), PEEK_BYTES),
    async copy(transfers, _size, onBytes) {
      for (const { path, target } of transfers) await copyIfThere(join(folder, path), target, onBytes);
      return Promise.all(transfers.map(({ path }) => fingerprintOf(join(folder, path))));
    },
    stamp: async (path) => stampOf(join(folder, path)),
  };
}

/** Reads from start to end, which the system's own copy does not promise, and a growing WAL needs. */
async function copyIfThere(path: string, target: string, onBytes?: (count: number) => void): Promise<void> {
  const file = await open(path, 'r').catch(unlessMissing);
  if (!file) return;
  const chunks = createReadStream('', { fd: file, highWaterMark: 1 << 20 });
  const copied = pipeline(chunks, createWriteStream(target));
  chunks.on('data', (chunk) => onBytes?.(chunk.length));
  await copied;
}
