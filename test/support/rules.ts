import { sqliteRules } from '../../src/core/check/sqlite';

/** What SQLite's own rules give, without the rest of the check. */
export function runRules(db, options = {}, known = {}) {
  const findings = [];
  const unchecked = [];
  const sink = {
    row: (_, describe) => findings.push(describe()),
    finding: (finding) => findings.push(finding),
    unchecked: (item) => unchecked.push(item),
  };
  sqliteRules(db, { references: [], bookkeeping: [], conditions: [], ...known }, sink, {
    integrity: true,
    references: true,
    ...options,
  });
  return { findings, unchecked };
}
