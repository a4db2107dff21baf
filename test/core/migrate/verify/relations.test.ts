// Faults that need rows of several tables.
import { expect, test } from 'vitest';
import { countIn, replay, sqlApp, verified } from './apps';

const TEAMS = `CREATE TABLE user (id INTEGER PRIMARY KEY, name TEXT);
CREATE TABLE project (id INTEGER PRIMARY KEY, user_id INTEGER NOT NULL REFERENCES user, color TEXT);
CREATE TABLE task (
  id INTEGER PRIMARY KEY, project_id INTEGER NOT NULL REFERENCES project ON DELETE CASCADE, title TEXT NOT NULL, due INTEGER,
  UNIQUE (project_id, title)
);
CREATE TABLE label (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE task_label (task_id NOT NULL REFERENCES task, label_id NOT NULL REFERENCES label, PRIMARY KEY (task_id, label_id));`;
const errorsOf = async (step, first = TEAMS) =>
  (await verified(sqlApp(first, step))).findings.filter(({ severity }) => severity === 'error');

test.each([
  [
    `CREATE TABLE owner (task, name NOT NULL); INSERT INTO owner SELECT t.id, u.name
     FROM task t JOIN project p ON p.id = t.project_id JOIN user u ON u.id = p.user_id`,
    'user.name is NULL',
  ],
  [
    `ALTER TABLE task ADD user_id; UPDATE task SET user_id = (SELECT user_id FROM project WHERE project.id = project_id);
     CREATE UNIQUE INDEX by_user ON task (user_id, title)`,
    'two rows of task lead to the same project.user_id and task.title',
  ],
  ['INSERT INTO tag (name) SELECT DISTINCT name FROM label', 'label.name is the same as tag.name of some row'],
])('%s fails when %s', async (step, when) => {
  const errors = await errorsOf(step);
  expect(errors).toMatchObject([{ rule: 'statement-failed', when }]);
  expect(() => replay(errors[0]).exec(step)).toThrow(/constraint failed/);
});

test.each([
  [
    'DELETE FROM user WHERE id NOT IN (SELECT user_id FROM project) AND name IS NULL',
    'user',
    'user.name is NULL and that row has no row of project',
  ],
  [
    `DELETE FROM task WHERE id NOT IN (
       SELECT t.id FROM task t JOIN project p ON p.id = t.project_id WHERE t.due IS NOT NULL OR p.color IS NOT NULL)`,
    'task',
    'project.color is NULL and task.due is NULL',
  ],
  [
    `PRAGMA foreign_keys = ON; BEGIN;
     INSERT OR REPLACE INTO project SELECT id, user_id, '#000' FROM project WHERE color IS NULL; COMMIT`,
    'task',
    'project.color is NULL',
  ],
])('%s loses a row of %s when %s', async (step, table, when) => {
  const finding = (await errorsOf(step)).find(({ rule }) => rule === 'rows-vanished');
  expect(finding).toMatchObject({ table, when });
  const db = replay(finding);
  expect([countIn(db, table), countIn(db.exec(step), table)]).toEqual([1, 0]);
});

test('the parent is named whose several children matter, and the example has one of each that it can', async () => {
  const [finding] = await errorsOf(`ALTER TABLE task ADD label_id REFERENCES label;
    UPDATE task SET label_id = (SELECT label_id FROM task_label WHERE task_id = task.id); DROP TABLE task_label`);
  expect(finding.when).toBe('a row of task has several rows of task_label');
  const db = replay(finding);
  expect(['user', 'project', 'task', 'label', 'task_label'].map((it) => countIn(db, it))).toEqual([1, 1, 1, 2, 2]);
});

test('the rows of an example share the parents that they can', async () => {
  const [finding] = await errorsOf('CREATE UNIQUE INDEX by_title ON task (title)');
  const db = replay(finding);
  expect(['user', 'project', 'task'].map((it) => countIn(db, it))).toEqual([1, 2, 2]);
  expect(db.pragma('foreign_key_check')).toEqual([]);
});

test('a part of a key is not taken for the whole', async () => {
  const books = `CREATE TABLE book (account INTEGER NOT NULL, id INTEGER NOT NULL, PRIMARY KEY (account, id));
    CREATE TABLE progress (account INTEGER NOT NULL, book_id INTEGER NOT NULL, place TEXT NOT NULL CHECK (place <> ''),
      PRIMARY KEY (account, book_id), FOREIGN KEY (account, book_id) REFERENCES book)`;
  const step = (more) => `ALTER TABLE book ADD place TEXT;
    UPDATE book SET place = (SELECT place FROM progress WHERE book_id = book.id ${more}); DROP TABLE progress`;
  expect(await errorsOf(step(''), books)).toMatchObject([{ when: 'two rows of book have the same id' }]);
  expect(await errorsOf(step('AND progress.account = book.account'), books)).toEqual([]);
});

test.each([
  ['TEXT NOT NULL', []],
  ['TEXT', ['bookmark.note is NULL']],
])('a child with a column of %s is merged into its parent', async (type, conditions) => {
  const first = `CREATE TABLE book (id INTEGER PRIMARY KEY, title TEXT);
    CREATE TABLE bookmark (book_id INTEGER PRIMARY KEY REFERENCES book, note ${type})`;
  const step = `ALTER TABLE book ADD note TEXT;
    UPDATE book SET note = (SELECT note FROM bookmark WHERE book_id = book.id); DROP TABLE bookmark`;
  expect((await errorsOf(step, first)).map(({ when }) => when)).toEqual(conditions);
});

test.each([
  ['SELECT id, lon, lat FROM place', ['lat', 'lon']],
  ['SELECT id, lat, lon FROM place', []],
  ['SELECT id, lat, lon FROM place; INSERT INTO point SELECT id, lon, lat FROM place', []],
])('columns may change places on their way to a new table: %s', async (copy, swapped) => {
  const step = `CREATE TABLE point (place_id, lat REAL, lon REAL); INSERT INTO point ${copy};
    ALTER TABLE place DROP lat; ALTER TABLE place DROP lon`;
  const errors = await errorsOf(step, 'CREATE TABLE place (id INTEGER PRIMARY KEY, name TEXT, lat REAL, lon REAL)');
  expect(errors.filter(({ rule }) => rule === 'swapped-columns').map(({ column }) => column)).toEqual(swapped);
});

test('a name that is handed from one column to another is no swap', async () => {
  const step = 'ALTER TABLE note RENAME title TO summary; ALTER TABLE note RENAME body TO title';
  expect(await errorsOf(step, 'CREATE TABLE note (id INTEGER PRIMARY KEY, title TEXT, body TEXT)')).toEqual([]);
});

test('rows that a trigger deletes are blamed on the statement that fired it, and each lost trigger is told', async () => {
  const trigger = (name) => `CREATE TRIGGER ${name} AFTER UPDATE ON label BEGIN DELETE FROM tag; END;`;
  const first = TEAMS + trigger('t1') + trigger('t2');
  const fired = await errorsOf('ALTER TABLE label ADD slug;\nUPDATE label SET slug = name', first);
  expect(fired).toMatchObject([{ rule: 'rows-vanished', table: 'tag', line: 2 }]);
  const rebuild = `CREATE TABLE fresh (id INTEGER PRIMARY KEY, name TEXT NOT NULL); INSERT INTO fresh SELECT * FROM label;
    DROP TABLE label; ALTER TABLE fresh RENAME TO label`;
  expect((await errorsOf(rebuild, first)).map(({ rule }) => rule)).toEqual(['trigger-lost', 'trigger-lost']);
});

test('documents are held to a schema that a step stores, though it leaves their table alone', async () => {
  const store = (name) => `INSERT INTO _json_schema VALUES ('pref', 'data',
    '{"type":"object","required":["${name}"],"properties":{"${name}":{"type":"integer"}}}');`;
  const first = `CREATE TABLE pref (id INTEGER PRIMARY KEY, data TEXT NOT NULL);
    CREATE TABLE _json_schema (table_name, column_name, schema); ${store('size')}`;
  const errors = await errorsOf(`DELETE FROM _json_schema; ${store('fontSize')}`, first);
  expect(errors).toMatchObject([{ rule: 'required', table: 'pref' }]);
});

test('of a document, the member is named that is gone, and not one that moved', async () => {
  const step = "UPDATE pref SET data = json_object('fontSize', data ->> '$.size') WHERE data ->> '$.font' NOT NULL";
  const errors = await errorsOf(step, 'CREATE TABLE pref (id INTEGER PRIMARY KEY, data TEXT NOT NULL)');
  expect(errors[0].message).toMatch(/lost "\/font"$/);
});

test.each([
  ["'theme', theme", "'size', size", []],
  ["'ui.theme', theme", "'size', size", []],
  ["'theme', theme", "'size', 1", ['1-2 error table-dropped']],
  ["'size', theme", "'theme', size", ['1-2 error table-dropped']],
  ["'theme', 'light'", "'size', size", ['1-2 error table-dropped']],
])('one row of settings becomes the pairs %s and %s', async (first, second, faults) => {
  const app = sqlApp(
    `CREATE TABLE settings (id INTEGER PRIMARY KEY CHECK (id = 1), theme TEXT NOT NULL, size INTEGER NOT NULL CHECK (size IN (2, 3)))`,
    `CREATE TABLE pair (key TEXT PRIMARY KEY, value);
    INSERT INTO pair SELECT ${first} FROM settings UNION ALL SELECT ${second} FROM settings; DROP TABLE settings`,
  );
  expect((await verified(app)).faults).toEqual(faults);
});

test("settings that are stored under each other's names do not pass", async () => {
  const { findings } = await verified(
    sqlApp(
      'CREATE TABLE settings (id INTEGER PRIMARY KEY CHECK (id = 1), host TEXT NOT NULL, token TEXT NOT NULL)',
      `CREATE TABLE pair (key TEXT PRIMARY KEY, value TEXT);
      INSERT INTO pair SELECT 'host', token FROM settings UNION ALL SELECT 'token', host FROM settings; DROP TABLE settings`,
    ),
  );
  expect(findings).toMatchObject([{ severity: 'error', message: expect.stringContaining('parted from each other') }]);
});
