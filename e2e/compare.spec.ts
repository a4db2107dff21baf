import type { Page } from '@playwright/test';
import { zipSync } from 'fflate';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeDatabase, makeWalDatabase, openOracle, oracleRows, scratchFolder } from '../test/support/native';
import { type App, withSidecars } from './support/app';
import { writeFile } from './support/databases';
import { dropFiles } from './support/drop';
import { expect, test } from './support/fixtures';

const DATA = `
  CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT, prefs TEXT);
  INSERT INTO users VALUES (1, 'Ada', 'ada@example.com', '{"theme":"dark","size":1}'), (2, 'Alan', NULL, NULL), (3, '<b>Grace</b>', 'g@example.com', NULL);
  CREATE TABLE posts (id INTEGER PRIMARY KEY, user_id INTEGER REFERENCES users ON DELETE CASCADE, title TEXT);
  WITH RECURSIVE c(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM c WHERE n < 60) INSERT INTO posts SELECT n, 1, 'Post ' || n FROM c;
  UPDATE posts SET user_id = 90 + id WHERE id < 3; PRAGMA user_version = 1;`;

const REBUILD = `CREATE TABLE new_users (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT, prefs TEXT, age INTEGER);
  INSERT INTO new_users SELECT *, NULL FROM users; DROP TABLE users; ALTER TABLE new_users RENAME TO users;`;

class Compare {
  readonly page: Page;

  constructor(readonly app: App) {
    this.page = app.page;
  }

  get verdict() {
    return this.page.getByRole('region', { name: 'Comparison' }).getByRole('status');
  }

  section(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  async show(path: string, panel = 'Compare') {
    await this.app.open(path);
    await this.app.showPanel(panel);
  }

  /** Onto the panel, where `app.drop` lands on the top bar. */
  async drop(files: string[]) {
    await dropFiles(this.page, files, { x: 700, y: 300 });
  }

  get sides() {
    return this.page.getByRole('group', { name: /^(Before|After)$/ }).locator('.tag');
  }

  get steps() {
    return this.section('Migrations').getByRole('row');
  }

  async download(click: () => Promise<void>) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), click()]);
    const path = join(scratchFolder(), download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }
}

function migrations(files: Record<string, string>) {
  const folder = join(scratchFolder(), 'migrations');
  mkdirSync(folder);
  for (const [name, sql] of Object.entries(files)) writeFileSync(join(folder, name), sql);
  return folder;
}

test('a later copy of the same name shows its losses, its findings and its rows side by side', async ({
  app,
  page,
}) => {
  const compare = new Compare(app);
  const change = `DELETE FROM users WHERE id = 3; UPDATE users SET prefs = json_set(prefs, '$.theme', 'light'), name = 'Ada King' WHERE id = 1;
    UPDATE posts SET title = title || '!', user_id = CASE id WHEN 1 THEN 1 WHEN 5 THEN 77 ELSE user_id END`;
  await compare.show(makeDatabase(DATA));
  await compare.drop(withSidecars(makeWalDatabase(DATA, change)));
  await expect(compare.verdict).toHaveText('Data was lost: 2 errors, no warnings');
  await expect(compare.section('Losses and new findings').getByRole('listitem')).toHaveText([
    /1 of 3 rows vanished/,
    /user_id is 77/,
  ]);
  await page.getByText('Mended', { exact: false }).click();
  await expect(page.getByRole('group', { name: 'Mended' })).toContainText('user_id is 91');
  await expect(page.getByRole('group', { name: 'There before' })).toContainText('1 error');

  await app.button('1 changed in users').click();
  const changed = page.getByRole('table', { name: 'Changed in users' });
  await expect(changed.getByRole('rowheader')).toHaveText(['name', 'prefs/theme']);
  await expect(changed.getByRole('deletion')).toHaveText(["'Ada'", '"dark"']);
  await expect(changed.getByRole('insertion')).toHaveText(["'Ada King'", '"light"']);
  await page.getByRole('switch', { name: 'Unchanged cells' }).click();
  await expect(changed).toContainText("'ada@example.com'");

  await app.button('1 removed in users').click();
  await expect(page.getByRole('table', { name: 'Removed from users' })).toContainText("'<b>Grace</b>'");
  await app.button('60 changed in posts').click();
  await app.button('Later rows').click();
  await expect(page.getByRole('table', { name: 'Changed in posts' }).getByRole('insertion').last()).toHaveText(
    "'Post 60!'",
  );

  await app.button('Save a report').click();
  const report = await compare.download(() => page.getByRole('menuitem', { name: /HTML/ }).click());
  expect(readFileSync(report, 'utf8')).toContain('1 of 3 rows vanished from users');

  await compare.section('Losses and new findings').getByRole('button', { name: 'id = 5' }).click();
  await expect(app.detail).toContainText('Post 5!');
  await app.showPanel('Compare');
  await app.button('Allow the loss in users').click();
  await expect(compare.verdict).toHaveText('Something is newly wrong: 1 error, no warnings; 1 accepted');
});

test('two open databases are compared from the lower version to the higher, if they share a table, and can be swapped', async ({
  app,
}) => {
  const compare = new Compare(app);
  await app.open(makeDatabase(`${DATA} ALTER TABLE users DROP email; PRAGMA user_version = 2`, 'new.db'));
  await compare.show(makeDatabase('CREATE TABLE cats (name)', 'unrelated.db'));
  await expect(app.button('An open database')).toBeVisible();
  await expect(compare.verdict).toHaveCount(0);
  await compare.show(makeDatabase(`${DATA} ALTER TABLE users ADD seen INTEGER; UPDATE users SET seen = 0`, 'old.db'));
  await expect(compare.section('Losses and new findings')).toContainText('The column email was dropped');
  await expect(compare.verdict).toContainText('1 error, 1 warning');
  await app.page.getByRole('switch', { name: 'Strict' }).click();
  await expect(compare.verdict).toContainText('2 errors, no warnings');
  await expect(app.page.getByRole('switch', { name: 'Strict' })).toBeFocused();
  await app.button('Swap before and after').click();
  await expect(compare.verdict).toHaveText('No loss: no errors, no warnings; tried on 3 rows');
  await expect(app.notice('This runs backwards, from version 2 to 1')).toBeVisible();
  await expect(compare.section('Structure').getByRole('row')).toHaveText([
    'addedcolumn users.emailTEXT',
    'addedcolumn users.seenINTEGER',
  ]);
});

test('a dropped folder is rehearsed, with foreign keys off and on, and the result can be saved', async ({
  app,
  page,
}) => {
  const compare = new Compare(app);
  await compare.show(makeDatabase(DATA));
  await compare.drop([migrations({ '1.sql': 'never', '2.sql': REBUILD })]);
  await expect(compare.verdict).toHaveText('No loss: no errors, 1 warning; tried on 3 rows');
  await expect(compare.section('Migrations').getByRole('row')).toHaveText([/^skipped1\.sql/, /^ran2\.sql/]);
  await expect(compare.section('Losses and new findings')).toContainText('would cascade and delete 58 rows of posts');

  const saved = await compare.download(() => app.button('Save the result').click());
  const facts =
    'SELECT count(age), count(*), (SELECT * FROM pragma_user_version), (SELECT * FROM pragma_integrity_check) FROM users';
  expect(oracleRows(openOracle(saved), facts)).toEqual([[0n, 3n, 2n, 'ok']]);

  await page.getByRole('switch', { name: 'Foreign keys on' }).click();
  await expect(compare.section('Losses and new findings')).toContainText('58 of 60 rows vanished from posts');
  await app.button('Open the result').click();
  await expect(app.sidebar).toContainText('app-migrated.db');
});

test('a rehearsal takes the platform and the version that are chosen', async ({ app, page }) => {
  const compare = new Compare(app);
  await compare.show(makeDatabase(DATA));
  await compare.drop([
    migrations({ '2.sql': 'ALTER TABLE users RENAME email TO mail', '3.sql': 'CREATE TABLE t (a)' }),
  ]);
  await expect(compare.section('Migrations')).toContainText('guessed since app.db was last written by');
  await page.getByLabel('Platform').selectOption('android:28');
  await expect(compare.section('Losses and new findings')).toContainText('RENAME COLUMN needs SQLite 3.25.0');
  await page.getByLabel('From version').fill('2');
  await expect(compare.section('Migrations').getByRole('row')).toHaveText([/^skipped2\.sql/, /^ran3\.sql/]);
});

test('a failed statement leads to the row in its way, and an endless migration can be cancelled', async ({
  app,
  page,
}) => {
  const compare = new Compare(app);
  await compare.show(makeDatabase(DATA), 'Rehearse');
  await compare.drop([
    join(migrations({ 'strict.sql': REBUILD.replace('email TEXT', 'email TEXT NOT NULL') }), 'strict.sql'),
  ]);
  await expect(compare.verdict).toHaveText('The migration failed: 1 error, no warnings');
  await expect(compare.section('Losses and new findings')).toContainText('strict.sql:2');
  await expect(app.button('Save the result')).toHaveCount(0);
  await app.button('id = 2').click();
  await expect(app.detail).toContainText('Alan');

  await app.showPanel('Rehearse');
  await compare.drop([
    migrations({ '2.sql': 'WITH RECURSIVE c(n) AS (VALUES (1) UNION ALL SELECT n FROM c) SELECT count(*) FROM c' }),
  ]);
  await expect(page.getByText('Running 2.sql')).toBeVisible();
  await app.button('Cancel').click();
  await expect(app.button('Start again')).toBeVisible();
});

test('migrations are one set wherever they are dropped: a mended file rejoins it, and a deleted one leaves it', async ({
  app,
}) => {
  const compare = new Compare(app);
  const folder = migrations({
    '002.sql': 'ALTER TABLE users DROP email',
    '003.sql': 'ALTER TABLE nobody ADD age',
    '004.sql': 'CREATE TABLE tags (name)',
  });
  const mended = join(folder, '003.sql');
  await app.open(makeDatabase(DATA));
  const status = await app.page.getByRole('contentinfo').innerText();
  await app.drop(folder);
  await expect(compare.verdict).toContainText('The migration failed');
  await expect(app.page.getByRole('contentinfo')).toHaveText(status, { useInnerText: true });

  writeFileSync(mended, Buffer.from('-- \xe9\nALTER TABLE users ADD age', 'latin1'));
  await app.drop(mended);
  await expect(app.page.getByText('No usable copy is at hand of migrations/003.sql')).toBeVisible();
  writeFileSync(mended, 'ALTER TABLE users ADD age');
  await compare.drop([mended]);
  await expect(compare.steps).toHaveText([/^ran002/, /^ran003/, /^ran004/]);
  await expect(compare.section('Losses and new findings')).toContainText('The column email was dropped');
  const saved = await compare.download(() => app.button('Save the result').click());
  expect(oracleRows(openOracle(saved), "SELECT name FROM pragma_table_info('users')").flat()).toEqual([
    'id',
    'name',
    'prefs',
    'age',
  ]);

  await app.showPanel('Rows');
  rmSync(join(folder, '004.sql'));
  writeFileSync(join(folder, '002.sql'), 'DELETE FROM posts');
  await app.drop(folder);
  await expect(compare.steps).toHaveText([/^ran002/, /^ran003/]);
  await expect(compare.section('Losses and new findings')).toContainText('vanished from posts');
});

test('copies are compared from the earlier to the later, in whichever order, folder or archive they come', async ({
  app,
  page,
}) => {
  const compare = new Compare(app);
  const long = `UPDATE posts SET title = printf('%.90c', 'a') || ' and the rest of it' WHERE id = 9;`;
  const before = makeDatabase(DATA + long);
  const harm = `${DATA} ${long} DELETE FROM users WHERE id = 3; UPDATE posts SET title = substr(title, 1, 94);
    UPDATE users SET email = NULL;`;
  const after = makeDatabase(`${harm} PRAGMA user_version = 2`);
  const losses = compare.section('Losses and new findings');
  await compare.show(after);
  await compare.drop([before]);
  await expect(compare.sides).toHaveText(['version 1', 'version 2']);
  await expect(compare.verdict).toContainText('Data was lost');
  await expect(losses).toContainText(/rest of it" \(109 characters\) → "…a+ and" \(94 characters\)/);
  await app.button('Save a report').click();
  const report = await compare.download(() => page.getByRole('menuitem', { name: 'Text' }).click());
  expect(readFileSync(report, 'utf8')).toContain('app.db (before) → app.db (after)');

  await app.button('Allow the loss in users').click();
  await expect(compare.section('Allowed losses').getByRole('listitem')).toHaveText([/1 of 3 rows vanished/]);
  await expect(losses).toContainText('email became NULL');
  const accepted = await compare.download(() => app.button('Save them for CI').click());
  expect(JSON.parse(readFileSync(accepted, 'utf8')).accepted).toEqual([
    { table: 'users', rule: 'rows-vanished', rows: 1 },
  ]);

  // Closing it leaves no word about it.
  await app.drop(after);
  await expect(app.toasts).toContainText('Showing the new copy of app.db');
  await app.button('Close app.db').click();
  await expect(app.toasts).not.toContainText('app.db');

  const zip = (name: string, path: string) => writeFile(name, zipSync({ 'databases/app.db': readFileSync(path) }));
  await app.drop(zip('new.zip', makeDatabase(`${harm} CREATE TABLE tags (name)`)));
  await app.showPanel('Compare');
  await app.drop(zip('old.zip', before));
  const databases = app.sidebar.getByRole('list', { name: 'Databases' }).getByRole('listitem');
  await expect(databases).toContainText(['app.db new.zip/databases', 'app.db old.zip/databases']);
  await expect(app.notice('The versions are equal')).toBeVisible();
  await expect(losses).toContainText('1 of 3 rows vanished');

  const folder = join(scratchFolder(), 'pulled');
  mkdirSync(folder);
  copyFileSync(makeDatabase('CREATE TABLE users (id)'), join(folder, 'analytics.db'));
  copyFileSync(makeDatabase(`${DATA} ${long} DROP TABLE posts; PRAGMA user_version = 3`), join(folder, 'app.db'));
  await compare.drop([folder]);
  await expect(compare.sides).toHaveText(['version 1', 'version 3']);
  await expect(page.getByRole('group', { name: 'After' })).toContainText('pulled/app.db');
  await expect(losses).toContainText('posts');
});
