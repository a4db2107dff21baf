import { makeDatabase } from '../test/support/native';
import { expect, test } from './support/fixtures';
import { ENDLESS, Workbench } from './support/workbench';

const people = () =>
  makeDatabase(`CREATE TABLE people (id INTEGER PRIMARY KEY, name TEXT, "group" TEXT);
    INSERT INTO people VALUES (1, 'Ada', '{"tags":["x"]}'), (9223372036854775807, 'Bo', NULL)`);

test('the console completes names, runs statements with parameters, shows plans, and marks errors in place', async ({
  app,
  page,
}) => {
  const bench = new Workbench(app);
  await app.open(people());
  await bench.write('SELECT * FROM ');
  for (const [typed, offered] of [
    ['peo', 'people'],
    [' p WHERE p.gr', 'group'],
  ]) {
    await page.keyboard.type(typed);
    await page.getByRole('option', { name: new RegExp(`^${offered}`) }).click();
  }
  await expect(bench.editor).toHaveText('SELECT * FROM people p WHERE p."group"');

  await bench.run('SELECT 1 AS id, 1.0 AS id; SELECT * FROM people WHERE id = :id');
  await expect(app.notice(':id has no value')).toBeVisible();
  await page.getByRole('textbox', { name: ':id' }).fill('9223372036854775807');
  await page.keyboard.press('Enter');
  await expect(bench.resultRow(1)).toHaveText(['9223372036854775807', 'Bo', 'NULL']);
  await page.getByRole('tab', { name: 'Result 1' }).click();
  await expect(bench.resultRow(1)).toHaveText(['1', '1.0']);

  await bench.run('SELECT "group" FROM people');
  await bench.resultRow(1).dblclick();
  await expect(page.getByRole('region', { name: 'Value' }).getByRole('tree')).toContainText('tags');

  await bench.write("SELECT * FROM people WHERE name = 'Bo'");
  await app.button('Plan').click();
  await expect(page.getByRole('group', { name: 'Query plan' })).toContainText('SCAN people reads every row');

  await bench.write('SELECT 1;\nSELECT id, nmae FROM people');
  await expect(bench.editor.locator('.cm-lintRange-error')).toHaveText('nmae');
  await page.keyboard.press('Shift+Home');
  await app.button('Run').click();
  await expect(app.notice('Line 2: no such column: nmae. Did you mean name?')).toBeVisible();
  await expect(app.grid).toBeHidden();
  await app.button('Show').click();
  await page.keyboard.insertText('name');
  await expect(bench.editor).toContainText('SELECT id, name FROM people');
  await expect(bench.editor.locator('.cm-lintRange-error')).toHaveCount(0);
});

test('endless results stream in, and a cancel keeps the rows, the text and earlier edits', async ({ app }) => {
  const bench = new Workbench(app);
  await app.open(people());
  await bench.run("UPDATE people SET name = 'Ada L' WHERE id = 1");
  await bench.run(`${ENDLESS} SELECT i FROM n`);
  await expect(bench.results).toContainText('The first 20,000 rows');
  await app.scrollTo(1);
  await expect(bench.results).toContainText('The first 40,000 rows');

  const script = `DELETE FROM people; ${ENDLESS} SELECT i FROM n WHERE i <= 3`;
  await bench.start(script);
  await expect(bench.results).toContainText('3 rows so far');
  await app.button('Cancel').click();
  await expect(app.notice('Cancelled. Nothing was changed.')).toBeVisible();
  await expect(bench.resultRow(3)).toHaveText(['3']);
  await expect(bench.editor).toHaveText(script);
  await bench.run('SELECT group_concat(name) FROM people');
  await expect(bench.resultRow(1)).toHaveText(['Ada L,Bo']);
});

test('recent and saved queries outlast the visit, in a versioned form and without keys', async ({ app, page }) => {
  const bench = new Workbench(app);
  await page.evaluate(() => {
    const queries = [{ name: 'from later', sql: 'SELECT 2', folder: 'kept' }, { name: 7 }, null];
    localStorage.setItem('rowlens:saved-queries', JSON.stringify({ version: 2, value: { queries } }));
  });
  await app.open(people());
  await bench.run("PRAGMA key = 'hunter2'");
  await bench.run('SELECT count(*) FROM people');
  await app.button('Save').click();
  await page.getByLabel('Name').fill('how many');
  await page.keyboard.press('Enter');

  await page.reload();
  await app.open(people());
  await bench.command('how many');
  await expect(bench.editor).toHaveText('SELECT count(*) FROM people');
  await app.button('Queries').click();
  await app.button(/^from later/).click();
  await expect(bench.editor).toHaveText('SELECT 2');
  await page.getByRole('tab', { name: 'Recent' }).click();
  await expect(page.getByRole('tabpanel', { name: 'Recent' }).getByRole('listitem')).toHaveText([/SELECT count/]);
  const stored = await page.evaluate(() => ({ ...localStorage }));
  expect(JSON.parse(stored['rowlens:recent-queries']).version).toBe(1);
  expect(JSON.stringify(stored)).not.toContain('hunter2');
});

test('search finds a value in every table, and the palette goes anywhere', async ({ app, page }) => {
  const bench = new Workbench(app);
  await app.open(
    makeDatabase(`CREATE TABLE logs AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 900)
      SELECT i, iif(i = 700, 'sent to ZOË today', 'other') AS line FROM n;
      CREATE TABLE users (name TEXT PRIMARY KEY, mail) WITHOUT ROWID; INSERT INTO users VALUES ('Zoë', 'z@example.org');
      CREATE TABLE empty (a)`),
  );
  await bench.searchAll('zoë');
  await expect(app.notice('2 matches in 2 of 3 tables')).toBeVisible();
  await bench.hitsIn('logs').click();
  await expect(app.activeCell).toHaveText('sent to ZOË today');
  await app.showPanel('Search');
  await page.getByRole('switch', { name: 'Whole value' }).click();
  await expect(app.notice('1 match in 1 of 3 tables')).toBeVisible();

  await bench.command('users.mail');
  await expect(app.activeCell).toHaveText('z@example.org');
  await app.pick(app.cell(1, 'name'), 'Find this value in every table');
  await expect(app.notice('2 matches in 2 of 3 tables')).toBeVisible();
  await bench.command('keyboard shortcuts');
  await expect(bench.dialog.getByRole('row', { name: 'Search every table' })).toContainText('F');
});
