import { readFileSync, writeFileSync } from 'node:fs';
import { makeDatabase } from './native';

/** Native SQLite writes the rows, and then the definitions are changed behind its back: `{ from: to }`. */
export function makeRewritten(steps, replacements) {
  return makeDatabase((db) => {
    if (typeof steps === 'function') steps(db);
    else db.exec(steps);
    db.exec('PRAGMA writable_schema = ON');
    for (const pair of Object.entries(replacements))
      db.prepare('UPDATE sqlite_schema SET sql = replace(sql, ?, ?)').run(pair);
  });
}

/** Lets `change` alter one page of a file in place. */
export function changePage(path, number, change) {
  const bytes = readFileSync(path);
  const size = bytes.readUInt16BE(16);
  change(bytes.subarray((number - 1) * size, number * size));
  writeFileSync(path, bytes);
}

/** SQL for a table `numbers(n)` that counts from 1, to put before a statement. */
export const numbers = (count) =>
  `WITH RECURSIVE numbers(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM numbers WHERE n < ${count})`;
