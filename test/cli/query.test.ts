import { readFileSync, rmSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rowlens } from '../support/cli';
import { makeContacts } from '../support/contacts';
import { copyDatabase, makeDatabase, makeWalDatabase } from '../support/native';
import { makeRewritten, numbers } from '../support/rewrite';

const query = (path, sql, ...flags) => rowlens(['query', path, sql, ...flags]);
const asJson = async (path, sql) => (await query(path, sql, '--format', 'json')).stdout.replace(/\s+/g, '');

describe.concurrent('rowlens query', () => {
  test('writes every kind of value exactly in JSON', async () => {
    const sql =
      "SELECT 9223372036854775807 AS id, 1.0 AS id, -9e999 AS a, x'000aff' AS b, CAST(x'C328' AS TEXT) AS c, NULL AS d";
    expect(await asJson(makeContacts(), sql)).toBe(
      '{"columns":["id","id","a","b","c","d"],"rows":[[9223372036854775807,1.0,-9e999,{"base64":"AAr/"},{"base64":"wyg=","text":true},null]]}',
    );
  });

  test('tells NULL, numbers and text that looks like them apart in a table', async () => {
    const sql = `SELECT column1 AS n, column2 AS value FROM (VALUES (1, NULL), (20, 'NULL'), (300, ''), (4, '42'), (5, 42), (6, 'a' || char(10, 27)), (7, x'ff'))`;
    expect((await query(makeContacts(), sql)).stdout.split('\n')).toEqual([
      '  n  value',
      '---  ---------',
      '  1  NULL',
      " 20  'NULL'",
      "300  ''",
      "  4  '42'",
      '  5  42',
      '  6  a\\n\\u001b',
      "  7  x'ff'",
      '',
    ]);
  });

  test('guards formulas in CSV unless told not to', async () => {
    const [path, sql] = [makeContacts(), "SELECT '=1+1' AS a, -5 AS b"];
    expect((await query(path, sql, '--format', 'csv')).stdout).toMatch(/\n"?'=1\+1"?,-5\r?\n$/);
    expect((await query(path, sql, '--format', 'csv', '--no-formula-guard')).stdout).toMatch(/\n=1\+1,-5\r?\n$/);
  });

  test('reads tables with awkward names, and finds a 64-bit integer', async () => {
    const names = ["it's", 'transaction', 'a"b', '<img src=x>', '__proto__'].map(
      (name) => `"${name.replaceAll('"', '""')}"`,
    );
    const path = makeDatabase(
      names
        .map(
          (name) =>
            `CREATE TABLE ${name} (n); INSERT INTO ${name} VALUES (9223372036854775807), (9223372036854775806);`,
        )
        .join(''),
    );
    const sql = names.map((name) => `SELECT n FROM ${name} WHERE n = 9223372036854775807`).join(' UNION ALL ');
    expect(await asJson(path, sql)).toBe(`{"columns":["n"],"rows":[${Array(5).fill('[9223372036854775807]')}]}`);
    expect((await rowlens(['check', path])).status).toBe(0);
  });

  test.each([
    'DELETE FROM contacts',
    'WITH a AS (SELECT 1) UPDATE contacts SET name = 1',
    'PRAGMA user_version = 9',
    'PRAGMA query_only(0)',
    "VACUUM INTO 'copy.db'",
    "ATTACH 'other.db' AS other",
    'SELECT 1; DROP TABLE contacts',
    '-- nothing',
    'SELECT * FROM contacts WHERE id = ?',
    'SELEKT 1',
  ])('refuses %s', async (sql) => {
    const path = makeContacts();
    const before = readFileSync(`${path}-wal`);
    expect(await query(path, sql)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^rowlens: .+\n$/),
    });
    expect(readFileSync(`${path}-wal`).equals(before)).toBe(true);
  });

  test('lists the tables when one is misspelt, and the databases when there are several', async () => {
    const path = makeContacts({ stored: false });
    expect((await query(path, 'SELECT * FROM contact')).stderr).toContain('app.db has contacts.');
    copyDatabase(makeContacts({ name: 'other.db' }), dirname(path));
    expect(await query(dirname(path), 'SELECT 1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--db.*\n.*app\.db\n.*other\.db/),
    });
    expect((await query(dirname(path), 'SELECT 1', '--db', 'other.db')).status).toBe(0);
  });

  test('asks for a missing WAL that holds all the tables', async () => {
    const path = makeWalDatabase('', 'CREATE TABLE t (a)');
    rmSync(`${path}-wal`);
    expect(await query(path, 'SELECT * FROM t')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('app.db-wal'),
    });
  });

  test('notes a stand-in on standard error', async () => {
    const path = makeRewritten('CREATE TABLE t (a COLLATE NOCASE)', { NOCASE: 'LOCALIZED' });
    expect(await query(path, 'SELECT a FROM t ORDER BY a')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('LOCALIZED'),
    });
  });

  test('gives what is readable of a file that is cut short, and exits 1', async () => {
    const path = makeDatabase(`CREATE TABLE t (a); ${numbers(2000)} INSERT INTO t SELECT 'row ' || n FROM numbers`);
    truncateSync(path, 4096 * 5 + 100);
    const { status, stdout, stderr } = await query(path, 'SELECT a FROM t', '--format', 'json');
    const { rows } = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(rows.length).toBeGreaterThan(500);
    expect(rows).toEqual(rows.map((_, at) => [`row ${at + 1}`]));
    expect(stderr).toContain('incomplete');
  });
});
