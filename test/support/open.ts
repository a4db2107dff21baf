import { onTestFinished } from 'vitest';
import { openDatabase } from '../../src/core/engine/database';
import { chooseDatabase } from '../../src/core/files/choose';
import { findDatabases } from '../../src/node/files';
import { nodeHost } from '../../src/node/host';

/** Opens a PATH with the core, from source, until the test ends. Options: key, salt, at, db. */
export async function openPath(path, options = {}) {
  const found = await findDatabases(path);
  onTestFinished(() => found.close());
  const db = await openDatabase(chooseDatabase(found.databases, options.db), nodeHost, options);
  onTestFinished(() => db.close());
  return db;
}
