import { prepareQuery } from '../../core/engine/query';
import { isDamage } from '../../core/errors';
import { exportRows } from '../../core/report/export/export-rows';
import { tableText } from '../../core/report/query-table';
import { ExitStatus, raiseExitStatus } from '../command';
import { type DatabaseOptions, openOneDatabase } from '../open-database';
import { printError, printNote } from '../terminal';
import { writeResult } from '../write-result';

export interface QueryOptions extends DatabaseOptions {
  format: 'table' | 'json' | 'csv';
  formulaGuard: boolean;
  out?: string;
}

export async function runQuery(path: string, sql: string, options: QueryOptions): Promise<void> {
  const { db, paths } = await openOneDatabase(path, options);
  for (const { severity, message } of db.mount.findings) {
    printNote(`${severity}: ${message}`);
    if (severity === 'error') raiseExitStatus(ExitStatus.Findings);
  }
  const { columns, rows, notes } = prepareQuery(db, sql);
  for (const note of notes) printNote(`note: ${note}`);

  // What was read before the damage is still written, as a whole document.
  function* readable(): typeof rows {
    try {
      yield* rows;
    } catch (error) {
      if (!isDamage(error)) throw error;
      printError(`The result is incomplete, because ${db.name} is damaged: ${error.message}`);
      raiseExitStatus(ExitStatus.Findings);
    }
  }
  const { format, formulaGuard, out } = options;
  const text =
    format === 'table' ? tableText(columns, readable()) : exportRows(format, columns, readable(), { formulaGuard });
  await writeResult(text, out, [path, ...paths]);
}
