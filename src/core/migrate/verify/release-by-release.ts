// Single steps are judged as for those who take every release. This finds how those fare otherwise who skip some.
import { compareDatabases, type Rehearsed } from '../../diff/diff';
import type { DiffFinding, DiffReport } from '../../diff/diff-report';
import type { Database } from '../../engine/database';
import { foldName } from '../../engine/sql-text';
import type { Plan } from '../../frameworks/migration-plan';
import { attributor } from '../attribution';
import { type Effect, effectsOf, WRITES } from '../effects';
import { shownSql } from '../failures';
import { filledWith } from '../generate/fill';
import type { GeneratedRow } from '../generate/generated-row';
import type { LoggedStatement } from '../logged-connection';
import { rehearsedIn } from '../rehearse';
import { missingFrom } from './drift';
import type { Upgrader } from './upgrader';
import type { Span } from './verify-report';

/** An old database, and both ways from it to the newest version. */
export interface Ways {
  db: Database;
  plan: Plan;
  steps: Span[];
  hasInstall: boolean;
}

export interface Difference {
  /** What comparing the first state with the last shows where every release was taken. */
  expected: DiffFinding[];
  /** What the upgrade in one go leaves out, and its result lacks. */
  skipped: DiffFinding[];
}

const BY_RELEASE = 'a database that took every release';

function doesTheSame(effect: Effect, other: Effect): boolean {
  const { names, columns } = effect;
  const hasColumn = !columns || !other.columns || other.columns.some((name) => columns.includes(name));
  return WRITES.includes(other.action) && hasColumn && [...other.names].some((name) => names.has(name));
}

function skippedWrites(each: LoggedStatement[], inOneGo: LoggedStatement[], { tables }: DiffReport): DiffFinding[] {
  const done = effectsOf(inOneGo);
  return effectsOf(each).flatMap((effect): DiffFinding[] => {
    const { statement, names, columns } = effect;
    const table = tables.find((it) => names.has(foldName(it.name)) && it.added + it.removed + it.changed > 0)?.name;
    if (table === undefined || statement.changes === 0 || done.some((other) => doesTheSame(effect, other))) return [];
    const message = `${shownSql(statement.sql)} never runs, so ${table} ends otherwise than for those who take every release`;
    const finding = { severity: 'error', kind: 'migration', rule: 'skipped-migration', message } as const;
    return [{ ...finding, table, column: columns?.[0], ...statement.place, step: statement.step.name }];
  });
}

/** Undefined where a step stops those who take every release. */
export async function compareWays(
  upgrader: Upgrader,
  ways: Ways,
  rows: GeneratedRow[],
): Promise<Difference | undefined> {
  const options = { maxFindings: 0, sampleRows: 0, schemaFiles: upgrader.declared.ownSchemaFiles };
  const reportOf = async (before: Database, after: Database, rehearsed?: Rehearsed): Promise<DiffReport> =>
    (await compareDatabases(before, after, options, rehearsed)).report;
  const start = await filledWith(ways.db, rows);
  const [run, inOneGo] = await upgrader.apply(start, ways.plan);
  const log: LoggedStatement[] = [];
  let state = await start.copy();
  try {
    for (const step of ways.steps) {
      const [{ failure, log: own }, next] = await upgrader.apply(state, await upgrader.plan(state, step));
      state.close();
      state = next;
      if (failure) return undefined;
      log.push(...own);
    }
    const place = attributor(log, [start, state]);
    // Where there is a fresh install, it says what a database must have.
    const lacking = (): DiffFinding[] => (ways.hasInstall ? [] : missingFrom(inOneGo, state, BY_RELEASE).map(place));
    return {
      expected: (await reportOf(start, state, rehearsedIn(log))).findings,
      skipped: run.failure ? [] : [...skippedWrites(log, run.log, await reportOf(state, inOneGo)), ...lacking()],
    };
  } finally {
    for (const open of [start, inOneGo, state]) open.close();
  }
}
