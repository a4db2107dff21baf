import { rowlens } from '../test/support/cli';
import { makeDatabase, openOracle, oracleRows } from '../test/support/native';
import { expect, test } from './support/fixtures';
import { ENDLESS, Workbench } from './support/workbench';

const SETUP = `CREATE TABLE "a/b" (id INTEGER PRIMARY KEY, note TEXT, amount);
  INSERT INTO "a/b" VALUES (1, '=1+1', -2.0), (2, 'a,"b"' || char(13, 10), x'000aff'), (9223372036854775807, '', NULL);
  CREATE TABLE _json_schema (table_name, schema);
  INSERT INTO _json_schema VALUES ('a/b', '{"properties":{"note":{"minLength":1}}}')`;

test('findings, a table and a filtered view export exactly, with the formula guard on or off', async ({
  app,
  page,
}) => {
  const bench = new Workbench(app);
  const path = makeDatabase(SETUP);
  await app.open(path);
  const json = await bench.exported('Export the findings', 'Save as JSON');
  expect(JSON.parse(json)).toEqual(JSON.parse((await rowlens(['check', path, '--format', 'json'])).stdout));
  await app.button('Export the findings').click();
  await page.getByRole('menuitem', { name: 'Copy as Markdown' }).click();
  await expect
    .poll(() => app.clipboard())
    .toContain('**error** (`minLength`) in `a/b`, `id = 9223372036854775807`, `note`');

  const rows = (item: string) => bench.exported('Export the rows', item);
  expect(await rows('CSV of the whole table')).toBe(
    `id,note,amount\r\n1,'=1+1,-2.0\r\n2,"a,""b""\r\n",x'000aff'\r\n9223372036854775807,"",\r\n`,
  );
  const select = 'SELECT * FROM "a/b"';
  const rebuilt = openOracle(makeDatabase(await rows('SQL of the whole table')));
  expect(oracleRows(rebuilt, select)).toEqual(oracleRows(openOracle(path), select));

  await app.toggleFlaggedOnly();
  expect(await rows('JSON of the rows and columns shown')).toMatch(
    /"rows": \[\s+\[9223372036854775807, "", null\]\s+\]/,
  );
  await app.toggleFlaggedOnly();
  await app.filter('note', '1+');
  await app.pick(app.header('amount'), /^Hide/);
  await app.button('Export the rows').click();
  await page.getByRole('menuitemcheckbox', { name: 'Keep formulas as text' }).click();
  const file = await bench.downloaded(() => page.getByRole('menuitem', { name: 'CSV of the rows and' }).click());
  expect(file).toMatchObject({ name: 'a_b.csv', text: 'id,note\r\n1,=1+1\r\n' });
});

test('a result exports past the rows that were read, and an endless export can be cancelled', async ({ app, page }) => {
  const bench = new Workbench(app);
  await app.open(makeDatabase(SETUP));
  await bench.run(`${ENDLESS} SELECT i, printf('%0200d', i) AS padded FROM n LIMIT 25000`);
  const lines = (await bench.exported('Export', 'CSV of the whole result')).trimEnd().split('\r\n');
  expect(
    lines
      .slice(1)
      .map((line) => parseInt(line))
      .join(),
  ).toBe(Array.from({ length: 25000 }, (_, at) => at + 1).join());

  await bench.run(`${ENDLESS} SELECT i FROM n`);
  await app.button('Export').click();
  await page.getByRole('menuitem', { name: 'CSV of the whole result' }).click();
  await app.button('Cancel writing result.csv').click();
  await expect(app.notice('Writing result.csv')).toBeHidden();
});
