import Sqlite from 'better-sqlite3';
import { copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

export { Sqlite };

let root;

/** A new folder, removed when the test run ends. */
export function scratchFolder() {
  if (!root) {
    root = mkdtempSync(join(process.env.ROWLENS_TEST_TMP ?? tmpdir(), 'rowlens-test-'));
    process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  }
  return mkdtempSync(join(root, 'case-'));
}

/** Copies a database and its sidecars as they are at this moment, and returns the copy's path. */
export function copyDatabase(path, folder = scratchFolder()) {
  const copy = join(folder, basename(path));
  for (const suffix of ['', '-wal', '-shm', '-journal']) {
    if (existsSync(path + suffix)) copyFileSync(path + suffix, copy + suffix);
  }
  return copy;
}

function run(db, steps) {
  if (typeof steps === 'function') steps(db);
  else db.exec(steps);
}

/** Has native SQLite write a database. `steps` is SQL or a function of the connection. Foreign keys are off. */
export function makeDatabase(steps, name = 'app.db') {
  const path = join(scratchFolder(), name);
  const db = new Sqlite(path).unsafeMode(true);
  db.exec('PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF');
  run(db, steps);
  db.close();
  return path;
}

/** A copy taken while the writer is open: `checkpointed` is in the main file, and `inWal` only in the -wal. */
export function makeWalDatabase(checkpointed, inWal, name = 'app.db') {
  let copy;
  makeDatabase((db) => {
    db.exec('PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0');
    run(db, checkpointed);
    db.pragma('wal_checkpoint(TRUNCATE)');
    run(db, inWal);
    copy = copyDatabase(db.name);
  }, name);
  return copy;
}

/** Native SQLite on a copy, read-write so that CHECK constraints count. INTEGER is a bigint, as in rowlens's cells. */
export function openOracle(path) {
  return new Sqlite(copyDatabase(path)).defaultSafeIntegers(true);
}

/** Rows as arrays, with plain Uint8Arrays for BLOBs. */
export function oracleRows(oracle, sql, ...parameters) {
  const rows = oracle.prepare(sql).raw().all(parameters);
  return rows.map((row) => row.map((cell) => (Buffer.isBuffer(cell) ? new Uint8Array(cell) : cell)));
}
