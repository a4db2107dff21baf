import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { recover } from '../../../src/core/operations/recover';
import { openWithoutHeader } from '../../../src/node/open-damaged';
import { makeDatabase, openOracle, oracleRows } from '../../support/native';
import { openPath } from '../../support/open';
import { seededRandom } from '../../support/random';

function zeroed(path, pages) {
  const bytes = readFileSync(path);
  const size = bytes.readUInt16BE(16);
  for (const page of pages) bytes.fill(0, (page - 1) * size, page * size);
  writeFileSync(`${path}.broken`, bytes);
  return `${path}.broken`;
}

async function recovered(path) {
  const db = await openPath(path).catch(async (error) => (await openWithoutHeader(path, error)).db);
  const report = await recover(db, async (chunks) => writeFileSync(`${path}.out`, Buffer.concat([...chunks])));
  const copy = openOracle(`${path}.out`);
  expect(copy.pragma('integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  const lost = report.lostAndFound ? oracleRows(copy, 'SELECT * FROM lost_and_found') : [];
  return { report, copy, lost };
}

const pagesOf = (path, name, type) =>
  oracleRows(openOracle(path), 'SELECT pageno FROM dbstat WHERE name = ? AND pagetype = ?', name, type).map(Number);
const numbers = (count) => `WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`;
const fill = (table, values, count = 2000) => `${numbers(count)} INSERT INTO ${table} SELECT ${values} FROM n;`;
const count = (oracle, table) => Number(oracleRows(oracle, `SELECT count(*) FROM ${table}`)[0][0]);

const TABLES = { notes: 'rowid, tag, body', pairs: 'rowid, tag, n, r, late', keyed: 'tag, body' };

function randomDatabase(random) {
  return makeDatabase((db) => {
    db.exec(`PRAGMA page_size = 512; PRAGMA secure_delete = OFF; PRAGMA auto_vacuum = ${random.pick([0, 0, 1, 2])};
      PRAGMA encoding = '${random.pick(['UTF-8', 'UTF-8', 'UTF-16le'])}';
      CREATE TABLE notes (id INTEGER PRIMARY KEY, tag TEXT UNIQUE, body BLOB);
      CREATE TABLE pairs (tag TEXT, n INTEGER, r REAL); CREATE INDEX by_n ON pairs (n, tag);
      CREATE TABLE keyed (tag TEXT PRIMARY KEY, body TEXT) WITHOUT ROWID;
      CREATE TABLE dropped (id INTEGER PRIMARY KEY, tag TEXT, body BLOB); BEGIN`);
    for (let id = 0; id < 600; id++) {
      if (id === 300) db.exec("ALTER TABLE pairs ADD COLUMN late TEXT DEFAULT 'none'");
      const size = random.pick([3, 20, 20, 60, 1500]);
      db.prepare('INSERT INTO notes VALUES (?, ?, ?)').run(id * 3, `note-${id}.`, random.bytes(size));
      db.prepare('INSERT INTO pairs (tag, n, r) VALUES (?, ?, ?)').run(`pair-${id}.`, BigInt(random.below(99)), id / 4);
      db.prepare('INSERT INTO keyed VALUES (?, ?)').run(`key-${id}.`, 'x'.repeat(size));
      db.prepare('INSERT INTO dropped VALUES (?, ?, ?)').run(id * 3 + 1, `dropped-${id}.`, random.bytes(9));
    }
    db.exec(
      'COMMIT; DELETE FROM notes WHERE id BETWEEN 300 AND 700; DELETE FROM pairs WHERE n < 20; DROP TABLE dropped',
    );
  });
}

/** Going by SQLite's own map of the sound file: the rows on leaves that are intact, with all of their overflow. */
function intactCount(oracle, table, dead) {
  const pages = oracleRows(oracle, 'SELECT path, pageno, pagetype, ncell FROM dbstat WHERE name = ?', table);
  const holdsRows = (type) => type === 'leaf' || (type === 'internal' && table === 'keyed');
  const intact = pages.filter(([, page, type]) => holdsRows(type) && !dead.includes(Number(page)));
  const broken = pages.filter(([, page, type]) => type === 'overflow' && dead.includes(Number(page)));
  const cells = new Set(broken.map(([path]) => path.split('+')[0]));
  const onIntact = [...cells].filter((cell) => intact.some(([path]) => path === cell.slice(0, -3)));
  return intact.reduce((sum, page) => sum + Number(page[3]), 0) - onIntact.length;
}

describe('recover', () => {
  test.each([...Array(12).keys()])('gives every intact row and no false one (seed %i)', async (seed) => {
    const random = seededRandom('recover', seed);
    const path = randomDatabase(random);
    const original = openOracle(path);
    const pageCount = Number(original.pragma('page_count', { simple: true }));
    const interior = Object.keys(TABLES).flatMap((name) => pagesOf(path, name, 'internal'));
    const trunk = readFileSync(path).readUInt32BE(32);
    const dead = [
      ...Array.from({ length: 1 + random.below(40) }, () => 2 + random.below(pageCount - 1)),
      ...interior.filter(() => random.chance(0.15)),
      ...(trunk > 0 && random.chance(0.3) ? [trunk] : []),
    ];
    const { copy, lost } = await recovered(zeroed(path, dead));
    const text = (row) => row.map(String).join('|');
    for (const [table, columns] of Object.entries(TABLES)) {
      const isDefined = oracleRows(copy, 'SELECT 1 FROM sqlite_schema WHERE name = ?', table).length > 0;
      const rows = isDefined ? oracleRows(copy, `SELECT ${columns} FROM ${table}`) : [];
      const truth = oracleRows(original, `SELECT ${columns} FROM ${table}`);
      const known = new Set(truth.map(text));
      expect(rows.map(text).filter((row) => !known.has(row))).toEqual([]);
      const tags = new Set(truth.map((row) => row.find((cell) => typeof cell === 'string')));
      const set = lost
        .filter(([, reason]) => reason !== 'incomplete')
        .flatMap((row) => row.slice(4).find((cell) => tags.has(cell)) ?? []);
      const found = new Set([...rows.map((row) => row.find((cell) => tags.has(cell))), ...set]);
      expect(found.size, table).toBeGreaterThanOrEqual(intactCount(original, table, dead));
    }
    const deleted = lost.filter((row) => row.some((cell) => /^dropped-/.test(String(cell))));
    expect(deleted.filter(([, reason]) => reason !== 'maybe-deleted')).toEqual([]);
  });

  test('names the rowids that a dead leaf held', async () => {
    const path = makeDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT); ${fill('t', "i, 'row number ' || i")}`);
    const page = pagesOf(path, 't', 'leaf')[1];
    const { report, copy } = await recovered(zeroed(path, [page]));
    const [[from, to]] = oracleRows(
      copy,
      `${numbers(2000)} SELECT min(i), max(i) FROM n WHERE i NOT IN (SELECT id FROM t)`,
    );
    const deadPages = [{ page, from: String(from), to: String(to) }];
    expect(report.tables).toEqual([{ name: 't', rows: count(copy, 't'), reattached: 0, damagedRows: 0, deadPages }]);
  });

  test.each([
    ['tables of different shapes', 'b (a TEXT, n INT, more TEXT)', "'b' || i, i, 'm'", 0, 2000],
    ['tables of one shape', 'b (a TEXT, n INT)', "'b' || i, i", 0, 0],
    ['tables of one shape under auto-vacuum', 'b (a TEXT, n INT)', "'b' || i, i", 1, 2000],
  ])('after the roots of %s died', async (_, definition, values, autoVacuum, home) => {
    const path =
      makeDatabase(`PRAGMA auto_vacuum = ${autoVacuum}; CREATE TABLE a (a TEXT, n INT); CREATE TABLE ${definition};
      ${fill('a', "'a' || i, i")} ${fill('b', values)}`);
    const { copy, lost } = await recovered(
      zeroed(path, [...pagesOf(path, 'a', 'internal'), ...pagesOf(path, 'b', 'internal')]),
    );
    expect([count(copy, "a WHERE a LIKE 'a%'"), count(copy, "b WHERE a LIKE 'b%'"), lost.length]).toEqual([
      home,
      home,
      4000 - 2 * home,
    ]);
  });

  test('gives no row whose end a wiped sector took', async () => {
    const path = makeDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT); ${fill('t', "i, printf('%040d', i)")}`);
    const bytes = readFileSync(path);
    for (const page of pagesOf(path, 't', 'leaf')) bytes.fill(0, page * 4096 - 1024, page * 4096 - 512);
    writeFileSync(path, bytes);
    const { copy, report } = await recovered(path);
    expect(count(copy, "t WHERE a <> printf('%040d', id)")).toBe(0);
    expect(report.tables[0].rows + report.tables[0].damagedRows).toBe(2000);
  });

  test.each([0, 1, 2, 3])('gives no row with text in a wiped sector, wherever that lies (seed %i)', async (seed) => {
    const random = seededRandom('wiped sectors', seed);
    const text = "printf('%.*c', 30 + i * 7919 % 9000, 'x')";
    const path = makeDatabase(
      `CREATE TABLE t (i INTEGER PRIMARY KEY, n, a TEXT); ${fill('t', `i, i * 1000, ${text}`, 200)}`,
    );
    const bytes = readFileSync(path);
    for (let left = 60; left > 0; left--) {
      const start = 8192 + 512 * random.below((bytes.length - 8192) / 512);
      bytes.fill(0, start, start + 512);
    }
    writeFileSync(path, bytes);
    const { copy } = await recovered(path);
    expect(count(copy, `t WHERE n IS NOT i * 1000 OR CAST(a AS BLOB) IS NOT CAST(${text} AS BLOB)`)).toBe(0);
    expect(count(copy, 't')).toBeGreaterThan(130);
  });

  test('gives a sound file whichever page of definitions is dead', async () => {
    const path = makeDatabase(`PRAGMA page_size = 512; CREATE TABLE t (a UNIQUE, b); CREATE INDEX i ON t (b);
      CREATE VIRTUAL TABLE f USING fts5(a); CREATE VIRTUAL TABLE r USING rtree(id, x0, x1); CREATE TABLE last (a);
      ${fill('t', 'i, i', 200)} ${fill('last', 'i', 200)}`);
    const pages = pagesOf(path, 'sqlite_schema', 'leaf');
    expect(pages.length).toBeGreaterThan(2);
    for (const page of pages)
      expect((await recovered(zeroed(path, [page]))).report.notes[0]).toMatch(/list of tables is lost/);
  });

  test('finds the rows of a file whose first page is dead', async () => {
    const path =
      makeDatabase(`PRAGMA page_size = 1024; PRAGMA secure_delete = OFF; CREATE TABLE t (a); CREATE TABLE gone (a);
      ${fill('t', "'row ' || i")} ${fill('gone', "'gone ' || i")} DROP TABLE gone`);
    const { lost } = await recovered(zeroed(path, [1]));
    expect(lost.map((row) => row.slice(3))).toEqual(oracleRows(openOracle(path), 'SELECT rowid, a FROM t'));
  });

  test('keeps the definitions, the settings and rows that break a rule, and fires no trigger', async () => {
    const path = makeDatabase(`PRAGMA user_version = 7; PRAGMA application_id = 9;
      CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, a TEXT COLLATE NOCASE UNIQUE, z BLOB, p REFERENCES t,
        v AS (a || 'v'), s AS (a || 's') STORED);
      CREATE TABLE k (a, b UNIQUE, PRIMARY KEY (a DESC)) WITHOUT ROWID; INSERT INTO k VALUES (1, NULL), (2, NULL);
      CREATE INDEX part ON t (v) WHERE t.p > 1; CREATE VIEW w AS SELECT a FROM t;
      INSERT INTO t (a, z, p) VALUES ('x', zeroblob(20000), 99), ('Y', NULL, 1);
      CREATE TRIGGER g AFTER INSERT ON t BEGIN DELETE FROM t; END; ANALYZE`);
    const { copy, report } = await recovered(path);
    const queries = [
      'SELECT type, name, sql FROM sqlite_schema',
      'SELECT * FROM t',
      'SELECT * FROM sqlite_sequence',
      'PRAGMA user_version',
      'PRAGMA application_id',
    ];
    for (const sql of queries) expect(oracleRows(copy, sql)).toEqual(oracleRows(openOracle(path), sql));
    expect(report.notes).toEqual([]);
  });

  test.each([
    ['fts4(body)', 'v_content', "i, 'word' || i", 'v (rowid, body)', "v MATCH 'word2000'"],
    ['fts5(body)', 'v_data', "i, 'word' || i", 'v (rowid, body)', "v MATCH 'word2000'"],
    ['rtree(id, x0, x1)', 'v_node', 'i, i, i', 'v', 'x0 > 1999.5'],
  ])('builds a damaged %s again', async (module, shadow, values, into, where) => {
    const path = makeDatabase(`CREATE VIRTUAL TABLE v USING ${module}; ${fill(into, values)}`);
    const { copy } = await recovered(zeroed(path, [pagesOf(path, shadow, 'leaf')[1]]));
    expect(oracleRows(copy, `SELECT rowid FROM v WHERE ${where}`)).toEqual([[2000n]]);
  });
});
