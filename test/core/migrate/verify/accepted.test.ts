import { expect, test } from 'vitest';
import { AcceptedFindings } from '../../../../src/core/accepted/accepted-findings';
import { acceptanceRemarks } from '../../../../src/core/report/acceptance';
import { sqlApp, verified } from './apps';

const NOTES = `CREATE TABLE note (
  id INTEGER PRIMARY KEY, body TEXT NOT NULL, unit TEXT NOT NULL, is_trashed INTEGER NOT NULL, rank INTEGER
); CREATE TABLE tag (name TEXT)`;
const PURGE = 'DELETE FROM note WHERE is_trashed = 1;';
const RECODE = "UPDATE note SET unit = 'last' WHERE unit = 'kg';";

async function entriesFor(step) {
  const all = new AcceptedFindings([], true);
  await verified(sqlApp(NOTES, step), { accepted: all });
  return all.updatedEntries();
}

async function afterEdit(step, edited, options) {
  return verified(sqlApp(NOTES, edited), { ...options, accepted: new AcceptedFindings(await entriesFor(step)) });
}

test.each([
  [PURGE, 'DELETE FROM note', 'rows-vanished'],
  [PURGE, 'DELETE FROM note WHERE is_trashed = 0', 'rows-vanished'],
  [PURGE, `${PURGE} DELETE FROM note WHERE rank IS NULL`, 'rows-vanished'],
  [PURGE, `UPDATE note SET is_trashed = 1 WHERE rank IS NULL; ${PURGE}`, 'rows-vanished'],
  [RECODE, "UPDATE note SET unit = 'last' WHERE unit = 'kg' AND rank > 0", 'rewritten'],
])('accepting %s does not accept %s', async (step, edited, rule) => {
  const { faults, acceptance } = await afterEdit(step, edited);
  expect(faults).toEqual([`1-2 error ${rule}`]);
  expect(acceptanceRemarks(acceptance)).toEqual([expect.stringMatching(/was accepted for other statements/)]);
});

test('an accepted failure does not accept that of another statement', async () => {
  const unique = 'CREATE UNIQUE INDEX by_body ON note (body);';
  const { findings } = await afterEdit(unique, `${unique}\nALTER TABLE note ADD size INTEGER NOT NULL`);
  expect(findings.map(({ line }) => line).sort()).toEqual([1, 2]);
});

test.each([
  ['other spelling', PURGE, '-- Empty the bin.\n\ndelete from "Note"\n  where `is_trashed`=1'],
  ['another table', PURGE, `INSERT INTO tag VALUES ('new'); ${PURGE}`],
  ['a column that decides nothing', PURGE, `UPDATE note SET rank = 0 WHERE rank IS NULL; ${PURGE}`],
  ['another column', RECODE, `${RECODE} UPDATE note SET rank = 0 WHERE rank IS NULL`],
  ['another time', 'DELETE FROM note WHERE rank < 1700000000000', 'DELETE FROM note WHERE rank < 1700000004321'],
])('an entry outlives another seed and %s', async (_, step, edited) => {
  expect(await afterEdit(step, edited, { seed: 5 })).toMatchObject({ findings: [], accepted: { length: 1 } });
});

test('the checksum is the one that accepted files hold, and an entry without one accepts any statements', async () => {
  const entry = { from: 1, to: 2, table: 'note', rule: 'rows-vanished' };
  // The start of the SHA-256 of `delete from note where is_trashed = 1`.
  expect(await entriesFor(PURGE)).toEqual([{ ...entry, checksum: '1600f9105df1' }]);
  const accepted = new AcceptedFindings([entry]);
  expect((await verified(sqlApp(NOTES, 'DELETE FROM note'), { accepted })).findings).toEqual([]);
});

test("a statement added to a Drizzle file leaves the file's accepted drop accepted", async () => {
  const entries = ['0000_a', '0001_b'].map((tag, idx) => ({ idx, tag, when: idx + 1, breakpoints: true }));
  const app = (step) => ({
    'drizzle/meta/_journal.json': JSON.stringify({ version: '7', dialect: 'sqlite', entries }),
    'drizzle/0000_a.sql': 'CREATE TABLE note (body TEXT, unit TEXT);',
    'drizzle/0001_b.sql': step,
  });
  const [drop, all] = ['ALTER TABLE note DROP unit;', new AcceptedFindings([], true)];
  await verified(app(drop), { accepted: all });
  const edited = app(`${drop}--> statement-breakpoint\nCREATE TABLE tag (name TEXT);`);
  const { faults, accepted } = await verified(edited, { accepted: new AcceptedFindings(all.updatedEntries()) });
  expect([faults, accepted.map(({ rule }) => rule)]).toEqual([[], ['column-dropped']]);
});

test("what is accepted for one of an app's databases does not hold for another", async () => {
  const files = (folder) => ({ [`${folder}/migrations/1.sql`]: NOTES, [`${folder}/migrations/2.sql`]: PURGE });
  const [app, all] = [{ ...files('a'), ...files('b') }, new AcceptedFindings([], true)];
  await verified(app, { db: 'a/migrations', accepted: all });
  const other = await verified(app, { db: 'b/migrations', accepted: new AcceptedFindings(all.updatedEntries()) });
  expect(other.faults).toEqual(['1-2 error rows-vanished']);
});
