import { expect, test } from 'vitest';
import { ladderApp, replay, verified } from './apps';

const CREATE = 'if (version < 1) run `CREATE TABLE note (id INTEGER PRIMARY KEY, title TEXT, due INTEGER)`';
const add = (version, column) => `if (version < ${version}) run \`ALTER TABLE note ADD ${column}\``;
const IN_MILLISECONDS = 'run `UPDATE note SET due = due * 1000`';

test('a ladder whose rungs each stand alone passes', async () => {
  const app = ladderApp(4, CREATE, add(2, 'a'), `if (version < 3) ${IN_MILLISECONDS}`, add(4, 'b'));
  expect(await verified(app)).toMatchObject({ findings: [], steps: { length: 4 } });
});

test('a rung is judged as the one call that the app makes', async () => {
  expect((await verified(ladderApp(2, CREATE, add(2, 'title')))).faults).toEqual(['1-2 error statement-failed']);
});

test('where the first rung makes the newest version, no old one is tried, and that is no pass', async () => {
  const app = ladderApp(2, CREATE, 'if (version < 2 && version > 0) run `ALTER TABLE note ADD title`');
  expect((await verified(app)).faults).toEqual(['2-2 error no-old-version']);
});

test("a rung that those are spared who got today's table is tried on the old one", async () => {
  const app = (more) =>
    ladderApp(
      4,
      CREATE,
      'if (version < 2) run `CREATE TABLE tag (name, color)`',
      `else if (version < 3) run \`ALTER TABLE tag ADD color; ${more}\``,
      add(4, 'a'),
    );
  expect((await verified(app(''))).faults).toEqual([]);
  const { findings } = await verified(app('DELETE FROM note WHERE due IS NULL'));
  expect(findings.filter(({ rule }) => rule === 'rows-vanished')).toMatchObject([
    { from: 2, when: 'note.due is NULL' },
  ]);
  expect(replay(findings.find(({ from }) => from === 2)).pragma('table_info(tag)')).toHaveLength(1);
});

test('a conversion that only those get who take every release is an error', async () => {
  const app = ladderApp(5, CREATE, add(2, 'a'), add(3, 'b'), `else if (version < 4) ${IN_MILLISECONDS}`, add(5, 'c'));
  const { findings } = await verified(app);
  expect(findings).toMatchObject([{ rule: 'skipped-migration', from: 1, to: 4, line: 7, column: 'due' }]);
  expect(findings[0].message).toMatch(/never runs.*The same from 2$/);
});

test.each([
  ['version = 2;', []],
  ['', ['0-3 error missing-column']],
])('a rung for one version must hand on to the next: %s', async (handOn, faults) => {
  const app = ladderApp(
    3,
    'if (version === 0) { run `CREATE TABLE note (id INTEGER PRIMARY KEY)` version = 1; }',
    `if (version === 1) { run \`ALTER TABLE note ADD a\` ${handOn} }`,
    'if (version === 2) { run `ALTER TABLE note ADD b` version = 3; }',
  );
  expect((await verified(app)).faults).toEqual(faults);
});

test('a special case within a rung is judged from the version that it is for', async () => {
  const cut = 'if (version == 2) run `UPDATE note SET title = substr(title, 1, 3) WHERE due IS NULL`';
  const last = `if (version < 5) { run \`ALTER TABLE note ADD d\` ${cut} }`;
  const { findings } = await verified(ladderApp(5, CREATE, add(2, 'a'), add(3, 'b'), add(4, 'c'), last));
  expect(findings).toMatchObject([{ rule: 'cut-short', from: 2, to: 5, when: 'note.due is NULL' }]);
});

test.each([
  ["if (row.title === 'Draft') continue;", "note.title is 'Draft'"],
  ["if (['Old', 'Older'].includes(row.title)) continue;", expect.stringMatching(/^note.title is 'Old(er)?'$/)],
  ['if (row.due !== null && row.due < 500) continue;', expect.stringMatching(/^note.due is (499|-?[01])$/)],
  ['row.due = row.due === null ? null : row.due || 50;', 'note.due is 0'],
  ['', undefined],
])('rows are aimed at the conditions in code: %s', async (code, when) => {
  const app = ladderApp(
    2,
    CREATE,
    "if (version < 2) { const rows = await db.getAllAsync('SELECT * FROM note'); run `DELETE FROM note`",
    `for (const row of rows) { ${code}`,
    "await db.runAsync('INSERT INTO note VALUES (?, ?, ?)', row.id, row.title, row.due); } }",
  );
  expect((await verified(app)).findings.map((finding) => finding.when)).toEqual(when ? [when] : []);
});
