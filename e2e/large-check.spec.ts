import { makeWalDatabase, openOracle, oracleRows } from '../test/support/native';
import { numbers, storedSchema } from './support/databases';
import { expect } from './support/fixtures';
import { test } from './support/served';

/** Large enough for helpers, and to be read in place. */
const large = () =>
  makeWalDatabase(
    `CREATE TABLE t (n, bad, padding); ${storedSchema('t', { properties: { bad: { maximum: 0 } } })}
     ${numbers(40_000)} INSERT INTO t SELECT n, n % 3001 = 0, printf('%.*c', 900, 'x') FROM numbers`,
    'UPDATE t SET bad = 1 - bad WHERE n IN (3001, 20000, 40000)',
  );

const setCores = (value) => void Object.defineProperty(navigator, 'hardwareConcurrency', { value });

async function expectNativeRows(app, path) {
  await app.checked();
  await app.toggleFlaggedOnly();
  const expected = oracleRows(openOracle(path), 'SELECT n FROM t WHERE bad').flat().map(String);
  expect(expected).toHaveLength(14);
  await expect(app.column('n')).toHaveText(expected);
}

for (const cores of [2, 4]) {
  test(`a large dropped table has the bad rows that native SQLite finds, on ${cores} cores`, async ({ app, page }) => {
    const path = large();
    await page.evaluate(setCores, cores);
    await app.open(path);
    await expectNativeRows(app, path);
  });
}

test('a large served table is streamed into the check, with the same result', async ({ app, page, served }) => {
  const path = large();
  const streams = [];
  page.on('request', (request) => request.resourceType() === 'fetch' && streams.push(request.headers().range));
  await page.addInitScript(setCores, 2);
  await served.open([path]);
  await expectNativeRows(app, path);
  expect(streams.filter(Boolean)).not.toEqual([]);
});
