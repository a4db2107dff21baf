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
