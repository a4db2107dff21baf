import { describe, expect, test } from 'vitest';
import { generate, replay, traitsThatFail, valuesOf } from './support';

const NOTES = `CREATE TABLE folder (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
  CREATE TABLE note (id INTEGER PRIMARY KEY, folder_id INTEGER REFERENCES folder, title TEXT, kind TEXT, rank INTEGER,
    is_done INTEGER NOT NULL, is_pinned INTEGER NOT NULL, created_at INTEGER, meta TEXT, labels TEXT);
  CREATE TABLE other (a TEXT)`;

const count = (native, sql) => native.prepare(`SELECT count(*) FROM ${sql}`).pluck().get();

describe('a migration fails on the rows whose trait says why, and on no others', () => {
  test.each([
    ['CREATE UNIQUE INDEX i ON folder (name)', ['two rows of folder have the same name']],
    ['CREATE UNIQUE INDEX i ON note (folder_id, title)', ['two rows of note have the same folder_id and title']],
    [
      'CREATE UNIQUE INDEX i ON note (title) WHERE rank = 5',
      ['two rows of note have the same title, and in both note.rank is 5'],
    ],
    [
      'CREATE UNIQUE INDEX i ON folder (lower(name))',
      ['two rows of folder have the same name', 'two rows of folder have the same name but for letter case'],
    ],
    [
      'ALTER TABLE folder RENAME COLUMN name TO label; ALTER TABLE folder RENAME TO box; CREATE UNIQUE INDEX i ON box (label)',
      ['two rows of folder have the same name'],
    ],
    [
      'CREATE TABLE f (label TEXT PRIMARY KEY, n); INSERT INTO f (n, label) SELECT id, x.name FROM (SELECT * FROM folder) AS x',
      ['two rows of folder have the same name'],
    ],
    [
      'ALTER TABLE folder ADD slug TEXT; UPDATE folder SET slug = trim(name); CREATE UNIQUE INDEX i ON folder (slug)',
      ['two rows of folder have the same name', 'two rows of folder have the same name but for a space at the end'],
    ],
    [
      "CREATE TABLE n (t TEXT UNIQUE); INSERT INTO n SELECT coalesce(title, '') FROM note",
      ['two rows of note have the same title', 'two rows of note have NULL in title'],
    ],
    ['CREATE TABLE n (t TEXT NOT NULL); INSERT INTO n SELECT title FROM note', ['note.title is NULL']],
    [
      'CREATE VIEW v (x) AS SELECT kind FROM note; CREATE TABLE n (t NOT NULL); INSERT INTO n SELECT x FROM v',
      ['note.kind is NULL'],
    ],
    [
      'CREATE TABLE n (r CHECK (r BETWEEN 1 AND 50)); INSERT INTO n SELECT rank FROM note',
      ['note.rank is 0', 'note.rank is 51'],
    ],
    ["CREATE TABLE n (t CHECK (t <> '')); INSERT INTO n SELECT name FROM folder", ['folder.name is empty']],
    [
      "CREATE TABLE n (t NOT NULL); INSERT INTO n SELECT nullif(rank > 7 AND kind = 'x' AND title = 'y', 1) FROM note WHERE rank > 7 AND kind = 'x' AND title = 'y'",
      ["note.rank is 8, note.kind is 'x' and note.title is 'y'"],
    ],
    ['CREATE TABLE n (d CHECK (d IN (0, 1))); INSERT INTO n SELECT is_done FROM note', []],
    [
      "CREATE TABLE n (k NOT NULL); INSERT INTO n SELECT CASE kind WHEN 'a' THEN 1 WHEN 'b' THEN 2 END FROM note",
      ['note.kind is NULL'],
    ],
  ])('%s', async (migration, traits) => {
    expect([...new Set(traitsThatFail(await generate(NOTES, migration), migration))].sort()).toEqual(traits.toSorted());
  });
});

describe('ordinary rows', () => {
  test('have no NULL, and values that can be followed', async () => {
    const { ordinary } = await generate(NOTES);
    const cells = ordinary.flatMap(({ cells }) => [...cells]);
    const distinct = cells.filter(([name]) => !/^is_|_id$/.test(name)).map(([, cell]) => cell);
    expect(cells.map(([, cell]) => cell)).not.toContain(null);
    expect(new Set(distinct).size).toBe(distinct.length);
    const [done, pinned] = ['is_done', 'is_pinned'].map((name) => valuesOf(ordinary, 'note', name));
    expect(new Set(done)).toEqual(new Set([0n, 1n]));
    expect(pinned).not.toEqual(done);
    expect(new Set(valuesOf(ordinary, 'note', 'folder_id'))).toEqual(new Set(valuesOf(ordinary, 'folder', 'id')));
  });

  test.each([
    "json_extract(meta, '$.a.b[1]') IS NOT NULL",
    "meta ->> 'size' IS NOT NULL",
    "date(created_at / 1000, 'unixepoch') LIKE '202%'",
    "date(created_at, 'unixepoch') LIKE '202%'",
    "strftime('%Y', meta) LIKE '202_'",
    'CAST(meta AS INTEGER) <> 0',
    "instr(labels, ';') > 1",
  ])('are what %s expects', async (condition) => {
    const { db, ordinary } = await generate(NOTES, `SELECT ${condition} FROM note`);
    expect(count(replay(db, ordinary), `note WHERE ${condition}`)).toBe(10);
  });

  test.each([
    'post p JOIN author a ON a.login = p.writer',
    'post WHERE writer IN (SELECT login FROM author)',
    'post WHERE EXISTS (SELECT 1 FROM author WHERE login = writer)',
  ])('meet in %s', async (query) => {
    const schema = 'CREATE TABLE post (writer TEXT NOT NULL); CREATE TABLE author (login TEXT NOT NULL UNIQUE)';
    const { db, ordinary, traits } = await generate(schema, `SELECT 1 FROM ${query}`);
    expect(count(replay(db, ordinary), query)).toBe(10);
    expect(traits).toContain('post.writer matches no row of author');
  });
});

test('a list of ids holds the keys of the table that it is named for', async () => {
  const schema = 'CREATE TABLE shelf (feedIds TEXT NOT NULL); CREATE TABLE feed (id TEXT PRIMARY KEY)';
  const { ordinary } = await generate(schema, "SELECT instr(feedIds || ',', ',') FROM shelf");
  const items = valuesOf(ordinary, 'shelf', 'feedIds').flatMap((list) => list.split(','));
  expect(new Set(items)).toEqual(new Set(valuesOf(ordinary, 'feed', 'id')));
  expect(items).toHaveLength(20);
});

describe('traits', () => {
  test.each([
    "kind = 'draft' AND rank < 0 AND title LIKE 'old:%'",
    "NOT (kind <> 'a' OR rank NOT IN (3, 4))",
    "json_extract(meta, '$.type') = 'x' AND length(title) = 2",
    'title IS NULL AND is_done = 1 AND NOT is_pinned',
    "rank = 2 AND folder_id IN (SELECT id FROM folder) AND title GLOB '[0-9]*'",
  ])('meet and miss %s', async (condition) => {
    const { db, rows } = await generate(NOTES, `DELETE FROM note WHERE ${condition}`);
    const native = replay(db, rows);
    expect(count(native, `note WHERE ${condition}`)).toBeGreaterThan(0);
    expect(count(native, `note WHERE NOT (${condition})`)).toBeGreaterThan(0);
  });

  test('meet a condition on two joined tables', async () => {
    const query = "note n JOIN folder f ON f.id = n.folder_id WHERE f.name = 'Inbox' AND n.rank = 3";
    const { db, rows, traits } = await generate(NOTES, `SELECT 1 FROM ${query}`);
    expect(count(replay(db, rows), query)).toBeGreaterThan(0);
    expect(traits).toContain('a row of folder has no row of note');
    expect(traits).toContain('a row of folder has several rows of note');
  });

  test('repeat what a later version makes unique', async () => {
    const later = [NOTES, `${NOTES}; CREATE UNIQUE INDEX i ON folder (name)`];
    const { traits } = await generate(NOTES, 'UPDATE folder SET name = trim(name)', { later });
    expect(traits).toContain('two rows of folder have the same name');
  });

  test('are left out where a step only adds, as are the tables that it does not reach', async () => {
    const { rows } = await generate(
      NOTES,
      'ALTER TABLE folder ADD x; CREATE TABLE t (a); CREATE INDEX i ON folder (name)',
    );
    expect(rows.map(({ table, trait }) => [table, trait])).toEqual(Array(2).fill(['folder', undefined]));
  });
});
