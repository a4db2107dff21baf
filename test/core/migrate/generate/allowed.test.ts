import { describe, expect, test } from 'vitest';
import { filledWith } from '../../../../src/core/migrate/generate/fill';
import { scriptOf } from '../../../../src/core/migrate/generate/script';
import { oracleRows } from '../../../support/native';
import { seededRandom } from '../../../support/random';
import { expectAllowed, generate, replay, valuesOf, withAncestors } from './support';

const COLUMNS = [
  'TEXT',
  'TEXT NOT NULL',
  'TEXT UNIQUE COLLATE NOCASE',
  'INTEGER',
  'INTEGER NOT NULL UNIQUE ON CONFLICT REPLACE',
  'REAL',
  'BLOB',
  'INTEGER NOT NULL CHECK (# IN (0, 1))',
  "TEXT CHECK (# IN ('a', 'b', 'c'))",
  'INTEGER CHECK (# BETWEEN 1 AND 5)',
  'REAL CHECK (# > 0 AND # < 1)',
  'TEXT NOT NULL CHECK (length(#) = 3)',
  "TEXT NOT NULL CHECK (# LIKE '%@%')",
  'TEXT CHECK (json_valid(#))',
  'INTEGER NOT NULL CHECK (# % 2 = 0)',
  'TEXT NOT NULL CHECK (# = lower(#))',
];

function randomSchema({ below, pick }) {
  const keys = Array.from({ length: 1 + below(4) }, () => pick([['INTEGER'], ['TEXT'], ['INTEGER', 'TEXT']]));
  const names = (prefix, types) => types.map((_, at) => `${prefix}${at}`);
  const tables = keys.map((key, table) => {
    const columns = Array.from(
      { length: 2 + below(4) },
      (_, at) => `c${at} ${pick(COLUMNS).replaceAll('#', `c${at}`)}`,
    );
    const constraints = [`PRIMARY KEY (${names('k', key)})`];
    for (let link = below(3); link > 0; link--) {
      const [parent, rule] = [below(keys.length), pick(['', 'NOT NULL'])];
      const own = names(`f${link}_`, keys[parent]);
      columns.push(...own.map((name, at) => `${name} ${keys[parent][at]} ${rule}`));
      constraints.push(`FOREIGN KEY (${own}) REFERENCES t${parent}`, ...pick([[], [], [`UNIQUE (${own})`]]));
    }
    const generated = pick([[], ['g TEXT AS (upper(k0)) STORED'], ['g TEXT AS (k0 || 1)']]);
    const items = [...key.map((type, at) => `k${at} ${type}`), ...columns, ...generated, ...constraints];
    const index = pick(['', '(c0, c1)', '(lower(c0))', '(c0) WHERE c1 IS NOT NULL']);
    return `CREATE TABLE t${table} (${items.join(', ')}) ${pick(['', '', 'STRICT', 'WITHOUT ROWID'])};
      ${index && `CREATE UNIQUE INDEX i${table} ON t${table} ${index};`}`;
  });
  return tables.join('\n');
}

async function expectSameAsScript(db, rows) {
  const [filled, native] = [await filledWith(db, rows), replay(db, rows).defaultSafeIntegers(true)];
  const tables = filled.catalog.tables.filter(({ kind }) => kind !== 'shadow');
  const queries = tables.map(
    ({ name, rowidSql, kind }) => `SELECT ${kind !== 'view' && rowidSql ? `${rowidSql}, ` : ''}* FROM "${name}"`,
  );
  for (const sql of [...queries, 'SELECT type, name FROM sqlite_schema ORDER BY 2', 'PRAGMA user_version']) {
    expect(oracleRows(native, sql), sql).toEqual(filled.all(sql));
  }
  filled.close();
}

async function expectSound(schema, seed = 1) {
  const made = await generate(schema, undefined, { seed });
  const { db, rows } = made;
  const random = seededRandom(seed);
  expectAllowed(db, rows);
  for (const share of [0.05, 0.1, 0.3]) {
    const family = withAncestors(rows.filter(() => random.chance(share)));
    expectAllowed(
      db,
      rows.filter((row) => family.has(row)),
    );
  }
  await expectSameAsScript(db, rows);
  return made;
}

describe('rows are ones that the old version allows', () => {
  test.each(Array.from({ length: 60 }, (_, seed) => seed))('random schema %i', async (seed) => {
    const schema = randomSchema(seededRandom(seed, 7));
    const { db, ordinary } = await expectSound(schema, seed);
    expect(new Set(ordinary.map(({ table }) => table)).size, schema).toBe(db.catalog.tables.length);
  });

  test.each([
    [
      'checks across columns',
      'CREATE TABLE t (a INT NOT NULL, b INT NOT NULL, c INT NOT NULL, CHECK (a > b), CONSTRAINT n CHECK (b > c))',
    ],
    ['exactly one of two', 'CREATE TABLE t (a TEXT, b TEXT, CHECK ((a IS NULL) <> (b IS NULL)))'],
    [
      'a check by kind',
      "CREATE TABLE t (k TEXT NOT NULL, a INT, b INT, CHECK (k = 'x' AND a IS NULL OR k = 'y' AND b IS NULL))",
    ],
    ['a quoted check', 'CREATE TABLE t ("a b" INT NOT NULL CHECK ("a b" % 3 = 1), rowid TEXT)'],
    ['one row only', 'CREATE TABLE t (id INTEGER PRIMARY KEY CHECK (id = 1), a TEXT)'],
    [
      'a required cycle',
      'CREATE TABLE t (id INTEGER PRIMARY KEY, u NOT NULL REFERENCES u); CREATE TABLE u (id TEXT PRIMARY KEY, t NOT NULL REFERENCES t)',
    ],
    [
      'pairs that differ',
      'CREATE TABLE p (id INTEGER PRIMARY KEY); CREATE TABLE t (a NOT NULL REFERENCES p, b NOT NULL REFERENCES p, PRIMARY KEY (a, b), CHECK (a < b))',
    ],
    [
      'foreign keys that share a column',
      `CREATE TABLE o (id INTEGER PRIMARY KEY); CREATE TABLE a (o INT NOT NULL REFERENCES o, id INT, PRIMARY KEY (o, id));
      CREATE TABLE b (o INT NOT NULL REFERENCES o, id INT, PRIMARY KEY (o, id));
      CREATE TABLE t (o INT NOT NULL, a INT NOT NULL, b INT NOT NULL, FOREIGN KEY (o, a) REFERENCES a, FOREIGN KEY (o, b) REFERENCES b)`,
    ],
    [
      'triggers that refuse',
      `CREATE TABLE p (id INTEGER PRIMARY KEY); CREATE TABLE t (n INT NOT NULL, owner INT NOT NULL);
      CREATE TRIGGER a BEFORE INSERT ON t WHEN new.n > 10 BEGIN SELECT RAISE(ROLLBACK, 'too many'); END;
      CREATE TRIGGER b BEFORE INSERT ON t BEGIN SELECT RAISE(ABORT, 'no owner') WHERE NOT EXISTS (SELECT 1 FROM p WHERE p.id = new.owner); END`,
    ],
    [
      'a trigger that adds rows',
      `CREATE TABLE log (id INTEGER PRIMARY KEY AUTOINCREMENT, what TEXT); CREATE TABLE t (a TEXT);
      CREATE TRIGGER a AFTER INSERT ON t BEGIN INSERT INTO log (what) VALUES (new.a); END; INSERT INTO t VALUES ('it''s' || char(10) || 'held')`,
    ],
    [
      'rows that are there already',
      `CREATE TABLE p (id INTEGER PRIMARY KEY AUTOINCREMENT, a TEXT UNIQUE); CREATE TABLE t (p NOT NULL REFERENCES p);
      INSERT INTO p VALUES (1, 'a'), (20, x'00'), (90, 1.0); DELETE FROM p WHERE id = 90; PRAGMA user_version = 4;
      CREATE VIEW v AS SELECT a FROM p -- the end`,
    ],
    ['virtual tables', 'CREATE VIRTUAL TABLE t USING fts5(a, b); CREATE VIRTUAL TABLE r USING rtree(id, low, high)'],
  ])('%s', async (_, schema) => {
    const { ordinary } = await expectSound(schema);
    expect(ordinary.some(({ table }) => table === 't')).toBe(true);
  });

  test.each([
    ['fts5', ''],
    ['fts4', ''],
    ['fts5', 'CREATE TRIGGER i AFTER INSERT ON t BEGIN INSERT INTO s (rowid, a) VALUES (new.rowid, new.a); END;'],
  ])('an index in %s keeps in step with its content %s', async (module, trigger) => {
    const schema = `CREATE TABLE t (a TEXT); CREATE VIRTUAL TABLE s USING ${module}(a, content="t"); ${trigger}`;
    const { db, ordinary } = await generate(schema, 'DELETE FROM t');
    const matches = "SELECT count(*) FROM s WHERE s MATCH 'a'";
    expect(replay(db, ordinary).prepare(matches).pluck().get()).toBe(10);
    expect((await filledWith(db, ordinary)).value(matches)).toBe(10n);
  });

  test('stored JSON Schemas hold, and bookkeeping is left alone', async () => {
    const document = {
      type: 'object',
      required: ['zip', 'size'],
      properties: { zip: { type: 'string', pattern: '^\\d{5}$' }, size: { enum: ['S', 'M'] } },
    };
    const row = { required: ['stars'], properties: { stars: { type: 'integer', minimum: 1, maximum: 9 } } };
    const { rows } = await generate(`CREATE TABLE t (doc TEXT NOT NULL, stars INTEGER);
      CREATE TABLE room_master_table (id INTEGER PRIMARY KEY, identity_hash TEXT);
      CREATE TABLE _json_schema (table_name TEXT, column_name TEXT, schema TEXT);
      INSERT INTO _json_schema VALUES ('t', 'doc', '${JSON.stringify(document)}'), ('t', NULL, '${JSON.stringify(row)}')`);
    expect(new Set(rows.map(({ table }) => table))).toEqual(new Set(['t']));
    for (const text of valuesOf(rows, 't', 'doc')) expect(text).toMatch(/^\{"zip":"\d{5}","size":"[SM]"\}$/);
    for (const stars of valuesOf(rows, 't', 'stars')) expect(String(stars)).toMatch(/^[1-9]$/);
  });

  test('a seed always gives the same rows, and another seed others', async () => {
    const script = async (seed) => {
      const { db, rows } = await generate('CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT)', undefined, { seed });
      return scriptOf(db, rows);
    };
    expect(await script(1)).toBe(await script(1));
    expect(await script(1)).not.toBe(await script(2));
  });
});
