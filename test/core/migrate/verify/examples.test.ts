import { expect, test } from 'vitest';
import { countIn, replay, roomApp, sqlApp, verified } from './apps';

const columns = 'id INTEGER NOT NULL PRIMARY KEY, title TEXT NOT NULL, price REAL, due INTEGER';
const TASKS = `CREATE TABLE task (${columns}, done INTEGER NOT NULL DEFAULT 0, pinned INTEGER NOT NULL DEFAULT 0)`;

test.each([
  ['DELETE FROM task WHERE done = 1', 'task.done is 1'],
  ['DELETE FROM task WHERE done = 1 OR done = 0', 'task has an ordinary row'],
  [
    'UPDATE task SET due = NULL WHERE price IS NULL AND NOT pinned',
    expect.stringMatching(/^(?=.*price is NULL).*pinned is 0/),
  ],
  ["UPDATE task SET title = iif(title = '', 'Untitled', 'x:' || title)", 'task.title is empty'],
  [
    `ALTER TABLE task ADD kind INTEGER NOT NULL DEFAULT 0; UPDATE task SET kind = 1 WHERE done = 1;
     UPDATE task SET kind = 2 WHERE pinned = 1; ALTER TABLE task DROP done; ALTER TABLE task DROP pinned`,
    expect.stringMatching(/^((task.(done|pinned) is [01]|,? and|in another row) ?)+$/),
  ],
  ['DELETE FROM task WHERE id NOT IN (SELECT min(id) FROM task GROUP BY price)', expect.not.stringMatching(/ and /)],
])('the condition names only what the fault needs: %s', async (step, when) => {
  expect((await verified(sqlApp(TASKS, step))).findings).toMatchObject([{ when }]);
});

test('the example of a dropped flag has it set, and the message names the table', async () => {
  for (const seed of [1, 2, 3, 4]) {
    const { findings } = await verified(sqlApp(TASKS, 'ALTER TABLE task DROP done'), { seed });
    expect(findings[0].message).toMatch(/^On ordinary rows, in task: .* found nowhere else$/);
    expect(replay(findings[0]).prepare('SELECT done FROM task').pluck().all()).toEqual([1]);
  }
});

test('rows that are deleted before a copy are blamed on the DELETE', async () => {
  const step = `CREATE TABLE todo (${columns});
    DELETE FROM task WHERE price IS NULL;
    INSERT INTO todo SELECT * FROM task; DROP TABLE task`;
  const { findings } = await verified(sqlApp(`CREATE TABLE task (${columns})`, step));
  expect(findings).toMatchObject([{ rule: 'rows-vanished', line: 2, when: 'task.price is NULL' }]);
});

test('a row whose key changed with another value is not said to have vanished', async () => {
  const chapters = `CREATE TABLE chapter (book TEXT NOT NULL, first_page INTEGER NOT NULL, last_page INTEGER,
    title TEXT, url TEXT, is_own INTEGER NOT NULL, PRIMARY KEY (book, first_page))`;
  const step = `DELETE FROM chapter WHERE is_own = 0;
    UPDATE OR IGNORE chapter SET first_page = first_page % 7, last_page = last_page % 7`;
  const { findings } = await verified(sqlApp(chapters, step));
  const vanished = findings.filter(({ rule }) => rule === 'rows-vanished');
  expect(vanished).toMatchObject([{ when: 'chapter.is_own is 0' }]);
  expect(countIn(replay(vanished[0]).exec(step), 'chapter')).toBe(0);
  expect(findings.map(({ column }) => column)).toContain('last_page');
});

test('each of many failures is found, and the loss behind them all', async () => {
  const names = Array.from({ length: 30 }, (_, at) => `c${at}`);
  const table = (name, rule) =>
    `CREATE TABLE ${name} (id INTEGER PRIMARY KEY, ${names.map((it) => `${it} TEXT ${rule}`)}, x);`;
  const step = `${table('fresh', 'NOT NULL')} INSERT INTO fresh SELECT * FROM wide WHERE x IS NOT 'gone';
    DROP TABLE wide; ALTER TABLE fresh RENAME TO wide`;
  const { findings } = await verified(sqlApp(table('wide', ''), step));
  expect(findings.map(({ column, rule }) => column ?? rule).sort()).toEqual([...names, 'rows-vanished'].sort());
});

test('rows are aimed at the values that a step binds', async () => {
  const app = roomApp({ 1: TASKS, 2: TASKS }, { '1-2': ['DELETE'] });
  app['app/src/main/Notes.kt'] = app['app/src/main/Notes.kt'].replace(
    '"DELETE"',
    '"DELETE FROM task WHERE title = ?2 AND due = ?1", arrayOf(7, "Inbox")',
  );
  const { findings } = await verified(app);
  expect(findings).toMatchObject([{ rule: 'rows-vanished', when: "task.title is 'Inbox' and task.due is 7" }]);
  expect(countIn(replay(findings[0]).exec("DELETE FROM task WHERE title = 'Inbox' AND due = 7"), 'task')).toBe(0);
});

test.each([
  ['SELECT id, cover, is_fixed FROM list', ['1-2 error swapped-columns']],
  ['SELECT id, is_fixed, cover FROM list', []],
  ['SELECT id, NOT is_fixed OR cover > 4000, is_fixed FROM list', []],
])('a column may change places with a new one whose values vary: %s', async (copy, faults) => {
  const step = `ALTER TABLE list ADD cover INTEGER; UPDATE list SET cover = id * 200;
    CREATE TABLE fresh (id INTEGER PRIMARY KEY, is_fixed INTEGER, cover INTEGER);
    INSERT INTO fresh ${copy}; DROP TABLE list; ALTER TABLE fresh RENAME TO list`;
  const app = sqlApp('CREATE TABLE list (id INTEGER PRIMARY KEY, is_fixed INTEGER)', step);
  expect((await verified(app)).faults).toEqual(faults);
});
