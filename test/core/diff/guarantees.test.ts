import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { makeDatabase } from '../../support/native';
import { diffOf, outline, rebuild, rehearsalOf } from './support';

const PARTS = {
  id: 'id INTEGER PRIMARY KEY AUTOINCREMENT',
  code: 'code TEXT COLLATE NOCASE UNIQUE',
  qty: 'qty INTEGER CONSTRAINT positive CHECK (qty >= 0)',
  shelf: 'shelf INTEGER REFERENCES shelves (id) ON DELETE CASCADE',
};
const INDEX = 'CREATE UNIQUE INDEX one_each ON items (shelf, qty);';
const TRIGGER = 'CREATE TRIGGER touch AFTER UPDATE ON items BEGIN SELECT 1; END;';
const SHOP = `CREATE TABLE shelves (id INTEGER PRIMARY KEY); INSERT INTO shelves VALUES (1), (2);
  CREATE TABLE items (${Object.values(PARTS)}); ${INDEX} ${TRIGGER}
  INSERT INTO items VALUES (1, 'nail', 5, 1), (2, 'screw', 7, 2), (3, 'bolt', 9, 2);`;

const rebuilt = (changes = {}, rest = INDEX + TRIGGER) =>
  `${rebuild(Object.values({ ...PARTS, ...changes }).join(), 'SELECT * FROM items', 'items')}\n${rest}`;
const findingsOf = async (sql, setUp = SHOP, options = {}) =>
  outline(await rehearsalOf(makeDatabase(setUp), sql, options));

describe('a rebuild', () => {
  test.each([
    ['as it was', {}],
    [
      'with UNIQUE as an index',
      { code: 'code TEXT' },
      `${INDEX + TRIGGER} CREATE UNIQUE INDEX c ON items (code COLLATE NOCASE)`,
    ],
    ['with a stricter key', {}, `${TRIGGER} CREATE UNIQUE INDEX stricter ON items (qty)`],
    ['with a trigger renamed', {}, INDEX + TRIGGER.replace('touch', 'touched')],
    ['in other quotes and case', { qty: '"qty" INTEGER check ( [QTY]>=0 )' }],
  ])('%s loses nothing', async (_, changes, rest) => {
    expect(await findingsOf(rebuilt(changes, rest))).toEqual([]);
  });

  test.each([
    ['unique-lost items.code', { code: 'code TEXT COLLATE NOCASE' }],
    ['unique-lost items.code', { code: 'code TEXT UNIQUE' }],
    ['unique-lost items.shelf', {}, TRIGGER],
    ['unique-lost items.shelf', {}, `${TRIGGER} CREATE UNIQUE INDEX one_each ON items (shelf, qty) WHERE qty > 6`],
    ['check-lost items.qty', { qty: 'qty INTEGER' }],
    ['foreign-key-lost items.shelf', { shelf: 'shelf INTEGER' }],
    ['foreign-key-lost items.shelf', { shelf: 'shelf INTEGER REFERENCES shelves' }],
    ['autoincrement-lost items.id', { id: 'id INTEGER PRIMARY KEY' }],
    ['trigger-lost items', {}, INDEX],
  ])('has %s', async (finding, changes, rest) => {
    expect(await findingsOf(rebuilt(changes, rest))).toEqual([`warning ${finding}`]);
    expect(await findingsOf(rebuilt(changes, rest), SHOP, { strict: true })).toEqual([`error ${finding}`]);
  });

  test('by CREATE TABLE AS loses the primary key', async () => {
    const copy = 'CREATE TABLE n AS SELECT * FROM t; DROP TABLE t; ALTER TABLE n RENAME TO t';
    expect(await findingsOf(copy, "CREATE TABLE t (k TEXT PRIMARY KEY, v); INSERT INTO t VALUES ('a', 1)")).toEqual([
      'warning primary-key-lost t.k',
    ]);
  });

  test('lowers the counter where the newest row had been deleted', async () => {
    expect(await findingsOf(rebuilt(), `${SHOP} DELETE FROM items WHERE id = 3`)).toEqual([
      'warning counter-reset items.id',
    ]);
  });
});

test('emptying sqlite_sequence loses the counter', async () => {
  expect(await findingsOf('DELETE FROM sqlite_sequence')).toEqual(['warning counter-reset items.id']);
});

test('what is dropped by name, or renamed with its table and columns, is no loss', async () => {
  expect(await findingsOf('DROP INDEX IF EXISTS main."One_Each"; DROP TRIGGER touch')).toEqual([]);
  const renames = 'ALTER TABLE items RENAME qty TO amount; ALTER TABLE items RENAME TO goods';
  expect(await findingsOf(`${renames}; ALTER TABLE shelves RENAME TO racks`)).toEqual([]);
});

test('a diff looks only across versions', async () => {
  expect(outline(await diffOf(SHOP, 'DROP INDEX one_each'))).toEqual([]);
  expect(outline(await diffOf(SHOP, 'DROP INDEX one_each; PRAGMA user_version = 2'))).toEqual([
    'warning unique-lost items.shelf',
  ]);
});

test("what the framework's own schema gave up is no loss, and what it never had is", async () => {
  const items = (indexes) => ({ tables: [{ name: 'items', columns: [], indexes }] });
  const index = { name: 'one_each', unique: true, columns: [{ name: 'shelf' }, { name: 'qty' }] };
  const under = (before, after) =>
    findingsOf(rebuilt({}, TRIGGER), SHOP, { expected: { before: items(before), after: items(after) } });
  expect(await under([index], [])).toEqual([]);
  expect(await under([index], [index])).toEqual(['warning unique-lost items.shelf']);
  expect(await under([], [])).toEqual(['warning unique-lost items.shelf']);
});

test.each([
  ['CHECK (a IN (1, 2))', 'CHECK (a IN (2, 1))'],
  ['CHECK (a IN (1, 2))', 'CHECK (a IN (1, 2, 3))'],
  ['CHECK (a IN (1, 2, 3))', 'CHECK (a = 1 OR a == 2)'],
  ['CHECK (items.a != 0)', 'CHECK (a <> 0)'],
  ['CHECK (a > 0) CHECK (b > 0)', 'CHECK (b > 0 AND (a > 0))'],
  ['CHECK (a > 0) CHECK (b > 0)', 'CHECK (b > 0 OR a > 0)'],
  ['CHECK (a > 0)', 'CHECK (a > 0 AND b > 0 OR b = 0)'],
  ['CHECK (a >= 1 AND a <= 2)', 'CHECK (a BETWEEN 1 AND 2)'],
  ['CHECK (a BETWEEN 1 AND 2)', 'CHECK (a >= 1)'],
  ['CHECK (b)', 'CHECK (a NOT BETWEEN 2 AND b)'],
  ['CHECK (b > 0)', 'CHECK (CASE WHEN a > 1 AND b > 0 AND a > 2 THEN 0 ELSE 1 END)'],
  ['CHECK (b IS NOT NULL)', 'NOT NULL'],
  ['CHECK (a IS NOT NULL)', 'NOT NULL'],
])('%s is lost in %s just if native SQLite then takes a row that it refused', async (was, is) => {
  const columns = (rule) => `a INTEGER, b INTEGER ${rule}`;
  const values = [null, 0, 1, 2, 3];
  const [before, after] = [was, is].map((rule) => {
    const db = new Database(':memory:').exec(`CREATE TABLE items (${columns(rule)})`);
    const insert = db.prepare('INSERT OR IGNORE INTO items VALUES (?, ?)');
    return values.flatMap((a) => values.map((b) => insert.run(a, b).changes));
  });
  const found = await findingsOf(
    rebuild(columns(is), 'SELECT * FROM items', 'items'),
    `CREATE TABLE items (${columns(was)}); INSERT INTO items VALUES (1, 1)`,
  );
  expect(found.some((it) => it.includes('check-lost'))).toBe(after.some((taken, at) => taken > before[at]));
});

test.each([
  ['(y, x) REFERENCES pairs (b, a)', false],
  ['(y, x) REFERENCES pairs (a, b)', true],
])('a foreign key rewritten as %s is lost: %s', async (key, isLost) => {
  const setUp = `CREATE TABLE pairs (a, b, PRIMARY KEY (a, b));
    CREATE TABLE items (x, y, FOREIGN KEY (x, y) REFERENCES pairs (a, b))`;
  const found = await findingsOf(rebuild(`x, y, FOREIGN KEY ${key}`, 'SELECT * FROM items', 'items'), setUp);
  expect(found.some((it) => it.includes('foreign-key-lost'))).toBe(isLost);
});
