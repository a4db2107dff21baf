import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { open } from '../../src/library';
import { rowlens } from '../support/cli';
import { CONTACT_SCHEMA, makeContacts } from '../support/contacts';
import { scratchFolder } from '../support/native';

test('query takes and gives each kind of value', async () => {
  const db = await open(pathToFileURL(makeContacts()));
  const values = [
    1,
    1.5,
    2n ** 63n - 1n,
    'é\0',
    Uint8Array.of(0, 255),
    null,
    { invalidText: Uint8Array.of(0xc3, 0x28) },
  ];
  expect((await db.query(`SELECT ${values.map(() => '?')}`, values)).rows).toEqual([values]);
  expect((await db.query('SELECT typeof(?), typeof(?), ?, ?', [1, 1.5, true, 7n])).rows).toEqual([
    ['integer', 'real', 1, 7],
  ]);
  expect(await db.query('SELECT name FROM contacts WHERE id IN (:a, $b)', { a: 17, $b: 0 })).toEqual({
    columns: ['name'],
    rows: [['Bo']],
  });
  await db.close();
});

test('check returns what the command prints', async () => {
  const path = makeContacts();
  const db = await open(path);
  const { stdout } = await rowlens(['check', path, '--format', 'json']);
  expect(await db.check()).toStrictEqual(JSON.parse(stdout).databases[0]);
  await db.close();
});

test('check takes a schema as an object, as text and as a path', async () => {
  const db = await open(makeContacts({ stored: false }));
  const file = { tables: { contacts: CONTACT_SCHEMA } };
  const path = join(scratchFolder(), 'schema.json');
  writeFileSync(path, JSON.stringify(file));
  for (const schema of [file, JSON.stringify(file), path, { ...CONTACT_SCHEMA, title: 'contacts' }]) {
    expect(await db.check({ schema })).toMatchObject({ errors: 1, findings: [{ rowid: '17' }] });
  }
  expect((await db.check({ schema: file, only: ['integrity'] })).errors).toBe(0);
  await expect(db.check({ requireSchema: true })).rejects.toMatchObject({ code: 'no-schema' });
  await db.close();
});

test('opens bytes in any order, as of any commit, and tells of a missing WAL', async () => {
  const path = makeContacts();
  const files = ['-wal', '-shm', ''].map((suffix) => ({ name: `app.db${suffix}`, bytes: readFileSync(path + suffix) }));
  const countAt = async (at) => (await (await open(files, { at })).query('SELECT count(*) FROM contacts')).rows[0][0];
  expect([await countAt(undefined), await countAt(0)]).toEqual([2, 1]);
  rmSync(`${path}-wal`);
  expect((await open(path)).fileFindings).toMatchObject([{ rule: 'missing-wal' }]);
});

test('what cannot be done rejects with a code', async () => {
  const db = await open(makeContacts());
  const codeOf = (promise) =>
    promise.then(
      () => 'resolved',
      (error) => error instanceof Error && error.code,
    );
  expect(await codeOf(open('nowhere.db'))).toBe('not-found');
  expect(await codeOf(open(undefined))).toBe('bad-argument');
  expect(await codeOf(open([{ name: 'app.db' }]))).toBe('bad-argument');
  expect(await codeOf(db.query('DELETE FROM contacts'))).toBe('read-only');
  expect(await codeOf(db.query('SELECT nope'))).toBe('sql-error');
  expect(await codeOf(db.query('SELECT ?, ?', [1]))).toBe('bad-parameter');
  expect(await codeOf(db.query('SELECT ?', [new Date()]))).toBe('bad-parameter');
  expect(await codeOf(db.check({ only: 'all' }))).toBe('bad-argument');
  await db.close();
  await db.close();
  expect(await codeOf(db.query('SELECT 1'))).toBe('closed');
});
