import { closeSync, existsSync, fstatSync, openSync } from 'node:fs';
import { basename } from 'node:path';
import { onTestFinished } from 'vitest';
import { openDatabase } from '../../src/core/engine/database';
import { chooseDatabase } from '../../src/core/files/choose';
import { findDatabases, openDescriptor } from '../../src/node/files';
import { nodeHost } from '../../src/node/host';

/** Opens a PATH with the core, from source, until the test ends. Options: key, salt, at, db. */
export async function openPath(path, options = {}) {
  const found = await findDatabases(path);
  onTestFinished(() => found.close());
  const db = await openDatabase(chooseDatabase(found.databases, options.db), nodeHost, options);
  onTestFinished(() => db.close());
  return db;
}

function inPlace(path) {
  const descriptor = openSync(path, 'r');
  onTestFinished(() => closeSync(descriptor));
  return openDescriptor({ kind: 'descriptor', descriptor, size: fstatSync(descriptor).size, path });
}

/** Reads a small database as a large one is read: from the disk, into memory that is used again. */
export async function openInPlace(path) {
  const wal = existsSync(`${path}-wal`) ? inPlace(`${path}-wal`) : undefined;
  const db = await openDatabase({ name: basename(path), main: inPlace(path), wal }, nodeHost);
  onTestFinished(() => db.close());
  return db;
}
