import { expect, test } from 'vitest';
import { makeDatabase } from '../../../support/native';
import { openPath } from '../../../support/open';
import { countIn, replay, sqlApp, verified } from './apps';

const ALBUMS = `CREATE TABLE artist (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE album (id INTEGER PRIMARY KEY, artist_id INTEGER NOT NULL REFERENCES artist, name TEXT NOT NULL, note TEXT);`;
const UNIQUE = 'CREATE UNIQUE INDEX album_name ON album (name);';

test('a step that only adds raises no alarm', async () => {
  const adding =
    'ALTER TABLE album ADD year INTEGER NOT NULL DEFAULT 0; CREATE TABLE tag (name); CREATE INDEX i ON album (name);';
  expect(await verified(sqlApp(ALBUMS, adding))).toMatchObject({
    statuses: ['0-1 passed', '1-2 passed'],
    findings: [],
    unchecked: [],
  });
});

test('a duplicate is shrunk to the rows that native SQLite fails on', async () => {
  const { findings, statuses } = await verified(sqlApp(ALBUMS, `\n${UNIQUE}`, 'CREATE TABLE tag (name)'));
  expect(statuses).toEqual(['0-1 passed', '1-2 failed', '2-3 passed']);
  expect(findings).toMatchObject([{ rule: 'statement-failed', table: 'album', file: 'migrations/2.sql', line: 2 }]);
  expect(findings[0].message).toMatch(/^Fails when two rows of album have the same name: /);
  const db = replay(findings[0]);
  expect([countIn(db, 'album'), db.pragma('user_version', { simple: true })]).toEqual([2, 1]);
  expect(db.pragma('foreign_key_check')).toEqual([]);
  expect(() => db.exec(UNIQUE)).toThrow(/UNIQUE/);
});

test('a failure for everyone has no rows, and what follows it is no pass', async () => {
  const { findings, statuses } = await verified(
    sqlApp(ALBUMS, 'ALTER TABLE albums ADD year', 'CREATE TABLE tag (name)'),
  );
  expect(statuses).toEqual(['0-1 passed', '1-2 failed', '2-3 not-run']);
  expect(findings.map(({ rule }) => rule)).toEqual(['statement-failed', 'unread-migration']);
  expect(findings[0].message).toMatch(/^Fails for everyone: /);
  expect(countIn(replay(findings[0]), 'album')).toBe(0);
});

test('a failure on some rows hides no loss of others', async () => {
  const deleting = 'DELETE FROM album WHERE note IS NULL;';
  const { findings } = await verified(sqlApp(ALBUMS, `${UNIQUE}\n${deleting}`));
  expect(findings.map(({ rule, line, when }) => [rule, line, when]).sort()).toEqual([
    ['rows-vanished', 2, 'album.note is NULL'],
    ['statement-failed', 1, 'two rows of album have the same name'],
  ]);
  const db = replay(findings.find(({ rule }) => rule === 'rows-vanished'));
  expect([countIn(db, 'album'), countIn(db.exec(deleting), 'album')]).toEqual([1, 0]);
});

test('a statement that met no rows is listed', async () => {
  const { unchecked, findings } = await verified(sqlApp(ALBUMS, '\nDELETE FROM album WHERE name IS NULL'));
  expect(findings).toEqual([]);
  expect(unchecked).toMatchObject([
    { from: 1, to: 2, line: 2, reason: expect.stringMatching(/^DELETE .* met no rows$/) },
  ]);
});

test('a seed gives the same report again, and another other rows', async () => {
  const exampleOf = async (seed) => (await verified(sqlApp(ALBUMS, UNIQUE), { seed })).findings[0].example;
  expect(await exampleOf(7)).toBe(await exampleOf(7));
  expect(await exampleOf(7)).not.toBe(await exampleOf(8));
});

test('steps before the oldest version to verify only build it', async () => {
  const { statuses, faults } = await verified(sqlApp(ALBUMS, UNIQUE, 'DROP TABLE album'), { from: 2 });
  expect([statuses, faults]).toEqual([['2-3 failed'], ['2-3 error table-dropped']]);
});

test('a fixture shows what no generated row can, and is not quoted', async () => {
  const rows = "PRAGMA foreign_keys = OFF; INSERT INTO album VALUES (1, 99, 'Private', NULL); PRAGMA user_version = 1";
  const fixtures = [await openPath(makeDatabase(ALBUMS + rows, 'real.db'))];
  const app = sqlApp(
    ALBUMS,
    'CREATE TABLE tag (name)',
    'DELETE FROM album WHERE artist_id NOT IN (SELECT id FROM artist)',
  );
  expect((await verified(app)).findings).toEqual([]);
  const { findings } = await verified(app, { fixtures });
  expect(findings).toMatchObject([{ from: 2, to: 3, rule: 'rows-vanished', fixture: 'real.db' }]);
  expect(JSON.stringify(findings)).not.toContain('Private');
});

test('what one step leaves on the connection is found on the whole way', async () => {
  const scratch = 'CREATE TEMP TABLE scratch (id)';
  const { findings, statuses } = await verified(sqlApp(ALBUMS, scratch, scratch));
  expect(statuses).toEqual(['0-1 passed', '1-2 passed', '2-3 failed']);
  expect(findings).toMatchObject([{ rule: 'statement-failed', file: 'migrations/3.sql', to: 3 }]);
  expect(findings[0].message).toMatch(/^Fails in one upgrade from version 0: .*already exists. The same from 1$/);
});

test('a pragma that one step leaves on costs rows in a later one', async () => {
  const tables = `CREATE TABLE folder (id INTEGER PRIMARY KEY, name TEXT);
    CREATE TABLE note (id INTEGER PRIMARY KEY, folder_id INTEGER REFERENCES folder ON DELETE CASCADE);`;
  const rebuild = `BEGIN; CREATE TABLE fresh (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO fresh SELECT * FROM folder;
    DROP TABLE folder; ALTER TABLE fresh RENAME TO folder; COMMIT;`;
  const leavesKeysOn = 'BEGIN; CREATE TABLE tag (name); COMMIT; PRAGMA foreign_keys = ON;';
  const { findings } = await verified(sqlApp(tables, leavesKeysOn, rebuild));
  const errors = findings.filter(({ severity }) => severity === 'error');
  expect(errors).toMatchObject([{ rule: 'rows-vanished', table: 'note', from: 1, to: 3 }]);
  expect(errors[0].message).toMatch(/DROP TABLE folder cascades into it$/);
  expect(countIn(replay(errors[0]).exec(leavesKeysOn + rebuild), 'note')).toBe(0);
});

test("columns without a type are filled as their framework's rules ask", async () => {
  const app = sqlApp('CREATE TABLE post (id PRIMARY KEY, _changed, _status, title)', 'UPDATE post SET title = NULL');
  const { findings, unchecked } = await verified(app);
  expect([findings.map(({ column }) => column), unchecked]).toEqual([['title'], []]);
  expect(replay(findings[0]).prepare('SELECT typeof(id) FROM post').pluck().get()).toBe('text');
});
