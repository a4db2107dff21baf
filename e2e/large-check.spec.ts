import { makeWalDatabase, openOracle, oracleRows } from '../test/support/native';
import { numbers, storedSchema } from './support/databases';
import { expect, test } from './support/fixtures';

for (const [cores, way] of [
  [2, 'alone, from a stream'],
  [4, 'with helpers'],
]) {
  test(`a large table checked ${way} has the bad rows that native SQLite finds`, async ({ app, page }) => {
    const path = makeWalDatabase(
      `CREATE TABLE t (n, bad, padding); ${storedSchema('t', { properties: { bad: { maximum: 0 } } })}
       ${numbers(40_000)} INSERT INTO t SELECT n, n % 3001 = 0, printf('%.*c', 900, 'x') FROM numbers`,
      'UPDATE t SET bad = 1 - bad WHERE n IN (3001, 20000, 40000)',
    );
    await page.evaluate((value) => void Object.defineProperty(navigator, 'hardwareConcurrency', { value }), cores);
    await app.open(path);
    await app.toggleFlaggedOnly();
    const expected = oracleRows(openOracle(path), 'SELECT n FROM t WHERE bad').flat().map(String);
    expect(expected).toHaveLength(14);
    await expect(app.column('n')).toHaveText(expected);
  });
}
