import { keywordOf, unquote } from '../../engine/sql-tokens';
import type { Place } from '../../finding';
import { groupBy } from '../../group-by';
import { effectsOf } from '../effects';
import type { LoggedStatement } from '../logged-connection';
import { shownSql } from '../failures';
import type { Trial, Trials } from './trials';
import type { Untried } from './verify-report';

/** The statements that are there to change or read the app's rows. */
function needingRows({ db }: Trials, { log }: Trial): LoggedStatement[] {
  const writes = effectsOf(log).filter(
    ({ action, statement }) =>
      ['update', 'delete', 'copy', 'replace'].includes(action) && keywordOf(statement.tokens[0]) !== 'CREATE',
  );
  const namesTable = ({ tokens }: LoggedStatement): boolean =>
    tokens.some((token, at) => keywordOf(tokens[at - 1]) === 'FROM' && db.table(unquote(token)));
  const reads = log.filter((statement) => keywordOf(statement.tokens[0]) === 'SELECT' && namesTable(statement));
  return [...writes.map(({ statement }) => statement), ...reads];
}

/** What no trial of a step has put to the test. Only trials that ran to the end count. */
export function untriedIn(all: Trials[]): Untried[] {
  const finished = all.flatMap((trials) => trials.all.flatMap((trial) => (trial.failure ? [] : [{ trials, trial }])));
  const statements = finished.flatMap(({ trials, trial }) => needingRows(trials, trial));
  // Code may write values into its SQL, and one line may run several statements.
  const shapeOf = ({ place, tokens }: LoggedStatement): string =>
    JSON.stringify([place, tokens.map(({ text }) => text).filter((text) => !/^(['\d-]|null$)/i.test(text))]);
  const failed = all.flatMap((trials) => trials.all.filter(({ failure, rows }) => failure && rows.length > 0));
  const failsOnRows = ({ file, line }: Place): boolean =>
    failed.some(({ failure }) => failure!.file === file && failure!.line === line);
  const idle = [...groupBy(statements, shapeOf).values()]
    .filter((runs) => runs.every(({ changes, returned }) => changes + returned === 0) && !failsOnRows(runs[0]!.place))
    .map(([statement]) => ({ ...statement!.place, reason: `${shownSql(statement!.sql)} met no rows` }));
  const howOf = (table: string): string =>
    failed.some(({ rows }) => rows.some((row) => row.table === table))
      ? 'no run with rows in it got to the end'
      : 'was tried without rows';
  const tables = (finished[0]?.trial.emptyTables ?? [])
    .filter((table) => finished.every(({ trial }) => trial.emptyTables.includes(table)))
    .map((table) => ({ table, reason: `${table} is changed, but ${howOf(table)}` }));
  return [...idle, ...tables];
}
