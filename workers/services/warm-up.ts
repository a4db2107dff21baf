import { Connection } from '../../src/core/engine/connection';
import { fileChunks } from '../../src/core/engine/file-chunks';
import { loadEngine } from '../../src/core/engine/wasm/engine';
import { emptyFirstPage } from '../../src/core/storage/header';
import { browserHost } from '../host';

const PAGE_SIZE = 4096;

const STATEMENTS = [
  'CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT NOT NULL, score REAL, done INTEGER DEFAULT 0, note TEXT, extra)',
  'CREATE TABLE _json_schema (table_name TEXT NOT NULL, schema TEXT NOT NULL)',
  'CREATE INDEX items_by_name ON items (name)',
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 80)
   INSERT INTO items SELECT i, 'Item ' || i, i / 8.0, i % 2, printf('{"text":"%.60c"}', 'x'), NULL FROM n`,
];

/** A small database with the usual kinds of cell. */
export async function practiceFile(): Promise<Blob> {
  const blank = { pageSize: PAGE_SIZE, pageCount: 1, page: () => emptyFirstPage(PAGE_SIZE) };
  const connection = new Connection(await loadEngine('sql.js', browserHost), blank);
  try {
    for (const sql of STATEMENTS) connection.all(sql);
    return new Blob([...fileChunks(connection.overlay)]);
  } finally {
    connection.close();
  }
}
