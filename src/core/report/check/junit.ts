import type { DatabaseReport } from '../../finding';
import { countOf } from '../../plain-text';
import { byTable } from '../finding-place';
import { junitXml, type TestCase } from '../junit';
import { type CheckRun, cutNotice } from './summary';

function casesOf(report: DatabaseReport): TestCase[] {
  const findings = byTable(report.findings);
  const invalidRows = new Map(report.tables.map((table) => [table.name, table.invalidRows]));
  const names = new Set([...invalidRows.keys(), ...findings.keys()].filter((name) => name !== undefined));
  const listedErrors = report.findings.filter(({ severity }) => severity === 'error').length;
  return [
    {
      name: '(database)',
      findings: findings.get(undefined),
      failure: listedErrors < report.errors ? cutNotice(report) : undefined,
    },
    ...[...names].map((name) => {
      const count = invalidRows.get(name) ?? 0;
      return {
        name,
        findings: findings.get(name),
        failure: count > 0 ? `${countOf(count, 'row')} flagged` : undefined,
      };
    }),
    ...report.unchecked.map(({ table = '(database)', column, check, reason }) => ({
      name: `${table}${column === undefined ? '' : `.${column}`} (${check})`,
      skipped: reason,
    })),
  ];
}

export function checkJunit({ databases, problems }: CheckRun): string {
  return junitXml('rowlens check', [
    ...databases.map((report) => ({ name: report.name, cases: casesOf(report) })),
    ...problems.map(({ path, code, message }) => ({ name: path, cases: [{ name: code, error: message }] })),
  ]);
}
