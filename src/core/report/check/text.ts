import type { DatabaseReport } from '../../finding';
import { countOf, oneLine } from '../../plain-text';
import { findingLines, type Paint, tallyText, uncheckedLines } from '../findings-text';
import { type CheckRun, cutNotice, factsOf, verdictOf } from './summary';

function* databaseLines(report: DatabaseReport, paint: Paint): Generator<string> {
  const name = oneLine(report.name);
  yield `${paint('strong', name)}  ${paint('quiet', oneLine(factsOf(report)))}`;
  yield* findingLines(report.findings, paint);
  yield* uncheckedLines(report.unchecked, paint);
  yield '';
  const cut = cutNotice(report);
  if (cut) yield cut;
  const sources = new Set(report.tables.flatMap((table) => table.schemaSource ?? []));
  const covered = report.tables.filter((table) => table.schemaSource !== undefined).length;
  if (covered > 0)
    yield oneLine(
      `Schema for ${covered} of ${countOf(report.tables.length, 'table')}, from ${[...sources].join(', ')}.`,
    );
  else yield `${name} has no schema. Give one with --schema, or start one with: rowlens schema infer`;
  yield paint(report.errors > 0 ? 'error' : report.warnings > 0 ? 'warning' : 'good', `${name}: ${verdictOf(report)}`);
}

export function* checkText({ databases, problems }: CheckRun, paint: Paint): Generator<string> {
  for (const [position, report] of databases.entries()) {
    if (position > 0) yield '\n';
    for (const line of databaseLines(report, paint)) yield `${line}\n`;
  }
  if (databases.length === 0 || databases.length + problems.length === 1) return;
  const total = (field: 'errors' | 'warnings'): number => databases.reduce((sum, report) => sum + report[field], 0);
  const failed = problems.length > 0 ? `; ${countOf(problems.length, 'input')} could not be checked` : '';
  yield `\n${paint('strong', `${countOf(databases.length, 'database')}: ${tallyText(total('errors'), total('warnings'))}${failed}`)}\n`;
}
