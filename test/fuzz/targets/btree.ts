import { readFileSync } from 'node:fs';
import { openDatabase } from '../../../src/core/engine/database';
import { openRows } from '../../../src/core/engine/rows';
import { isDamage } from '../../../src/core/errors';
import { bytesSource } from '../../../src/core/files/byte-source';
import { nodeHost } from '../../../src/node/host';
import { makeDatabase } from '../../support/native';
import { numbers } from '../../support/rewrite';
import { runRules } from '../../support/rules';
import type { FuzzTarget } from '../target';

const ROWS = `${numbers(60)} INSERT INTO t (a, b) SELECT 'text ' || n, iif(n % 20, n * 1.5, zeroblob(1200)) FROM numbers`;

function readPastDamage(cursor, columns) {
  for (let hasRow = true; hasRow;) {
    try {
      hasRow = cursor.next();
      if (hasRow) columns.forEach((_, at) => cursor.cell(at));
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
  }
}

/** The leaf scanner, the catalog and SQLite's own rules, on damaged pages. */
export default {
  seeds: () =>
    [
      `CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT NOT NULL, b REAL); ${ROWS}; ALTER TABLE t ADD c DEFAULT 7`,
      `CREATE TABLE t (a TEXT PRIMARY KEY, b CHECK (b > 0), up REFERENCES t); ${ROWS}`,
    ].map((sql) => readFileSync(makeDatabase(`PRAGMA page_size = 512; ${sql}`))),
  weight: 0.4,
  async run(input) {
    const db = await openDatabase({ name: 'app.db', main: bytesSource(input) }, nodeHost);
    try {
      runRules(db);
      for (const table of db.catalog.tables) readPastDamage(openRows(db, table), table.columns);
    } finally {
      db.close();
    }
  },
} satisfies FuzzTarget;
