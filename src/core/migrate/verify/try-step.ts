// One step, on one structure that its old version can have.
import type { DiffOptions } from '../../diff/diff';
import type { Database } from '../../engine/database';
import { namesIn } from '../../engine/sql-tokens';
import { collectSchemas } from '../../frameworks/collect-schemas';
import type { Plan } from '../../frameworks/migration-plan';
import { groupBy } from '../../group-by';
import type { Structure } from '../../schema/structure/structure';
import { filledWith } from '../generate/fill';
import { generateRows } from '../generate/generate';
import { type GeneratedRow, only } from '../generate/generated-row';
import { scriptOf } from '../generate/script';
import type { LoggedStatement } from '../logged-connection';
import type { Run } from '../run-plan';
import { structureFor } from './drift';
import { oldShape } from './old-shape';
import type { Edge } from './results';
import { leavesOf, ordinary, shrink } from './shrink';
import type { State } from './state';
import { type Fault, faultKey, Trials } from './trials';
import { onlyAdd, tryRows } from './try-rows';
import { stepsIn } from './upgrader';
import type { Verification } from './verification';

export interface Outcome {
  start: State;
  /** Of the run with the fewest rows that gets to the end, which are none for nearly every step. */
  log: LoggedStatement[];
  /** Absent where it was not judged. */
  trials?: Trials;
  faults: Map<string, Fault>;
  /** Absent where it stopped. */
  result?: Database;
  /** The app never runs the step on such a database, and the one that it runs on cannot be built. */
  isUnbuilt?: boolean;
}

/** What the app means its tables to be, which tells a constraint that is given up from one that is lost. */
async function intended(
  { upgrader, fresh }: Verification,
  edge: Edge,
  states: [Database, Database],
): Promise<DiffOptions['expected']> {
  const [before, after] = [await fresh.of(edge.from), await fresh.of(edge.to)];
  if (after) return { before: structureFor(before ?? states[0]), after: structureFor(after) };
  const described = async (db: Database): Promise<Structure | undefined> =>
    (await collectSchemas(db, upgrader.declared.schemaFiles)).structure;
  return { before: await described(states[0]), after: await described(states[1]) };
}

/** Where a step can depend on the version that the app started from, only the whole call shows what users get. */
async function byWholeCall({ origins }: Verification, start: State, edge: Edge): Promise<Database | undefined> {
  const db = edge.to > edge.from && (await origins.at(start.origin, edge.to));
  return db ? db.copy() : undefined;
}

/** The fewest rows with which a step gets to its end that fails without any. */
async function rowsItNeeds(job: Verification, db: Database, plan: Plan, run: Run): Promise<GeneratedRow[] | undefined> {
  const { upgrader, seed } = job;
  if (run.failure?.rule !== 'statement-failed') return undefined;
  const aim = { db, statements: run.log, later: [], schemaFiles: upgrader.declared.schemaFiles, seed };
  const trials = new Trials(upgrader, db, plan);
  const ends = async (rows: GeneratedRow[]): Promise<boolean> => !(await trials.failureOn(rows));
  const all = ordinary(await generateRows(aim));
  // A table of settings may have to have just one.
  const firsts = only(
    all,
    [...groupBy(all, ({ table }) => table).values()].map(([row]) => row!),
  );
  for (const rows of [firsts, all]) if (await ends(rows)) return shrink(rows, rows, [], ends);
  return undefined;
}

async function judge(job: Verification, outcome: Outcome, edge: Edge, plan: Plan, usual?: Database): Promise<Outcome> {
  const { upgrader, fresh, results, seed } = job;
  const { schemaFiles, version } = upgrader.declared;
  const { start, log, result } = outcome;
  // A state that differs from the first only in other tables fares as the first does.
  const isOdd = (tables: Set<string>): boolean =>
    !onlyAdd(log) && [...namesIn(log.flatMap(({ tokens }) => tokens))].some((name) => tables.has(name));
  if (!result || !results.counts(edge) || (start.oddTables && !isOdd(start.oddTables))) return outcome;
  const trials = new Trials(upgrader, start.db, plan, await intended(job, edge, [start.db, result]), usual);
  const later = new Set([result, await fresh.of(edge.to), await fresh.of(version)].filter((db) => db !== undefined));
  const found = await tryRows(trials, { db: start.db, later: [...later], schemaFiles, seed }, log);
  return { ...outcome, trials, faults: new Map([...found, ...outcome.faults]) };
}

/** Where the outcome's `start` has another database than the given one, the caller closes that too. */
export async function tryStep(job: Verification, start: State, edge: Edge): Promise<Outcome> {
  const { upgrader, results, logs } = job;
  const plan = await upgrader.plan(start.db, edge);
  const [run, migrated] = await upgrader.apply(start.db, plan);
  const { failure, log } = run;
  const isIdle = stepsIn(plan).length === 0;
  const skipped = isIdle && plan.findings?.find(({ rule }) => rule === 'skipped-migration');
  if (skipped) results.add({ ...skipped, severity: 'error' }, edge, { example: scriptOf(start.db, []) });
  const isOneCall = upgrader.isOneCall(await upgrader.plan(start.db, { from: start.origin, to: edge.to }));
  const whole = isIdle || isOneCall ? await byWholeCall(job, start, edge) : undefined;
  if (!failure) {
    if (!logs.has(edge.from)) logs.set(edge.from, log);
    const outcome = await judge(
      job,
      { start, log, faults: new Map(), result: whole ?? migrated },
      edge,
      plan,
      migrated,
    );
    if (whole) migrated.close();
    return outcome;
  }
  migrated.close();
  if (whole) {
    const db = await oldShape(upgrader, start.db, plan);
    const outcome = { start, log, faults: new Map(), result: whole };
    if (!db) return { ...outcome, isUnbuilt: true };
    const [older, result] = await upgrader.apply(db, plan);
    result.close();
    return judge(job, { ...outcome, start: { ...start, db }, log: older.log }, edge, plan);
  }
  const rows = await rowsItNeeds(job, start.db, plan, run);
  const tables = [...new Set(leavesOf(rows ?? []).map(({ table }) => table))];
  const condition = rows && { text: `${tables.join(' or ')} is empty`, isOrdinary: false };
  const faults = new Map([[faultKey(failure), { finding: failure, rows: [], condition }]]);
  if (!rows) return { start, log, faults };
  const filled = await filledWith(start.db, rows);
  const [passed, result] = await upgrader.apply(filled, plan).finally(() => filled.close());
  return judge(job, { start, log: passed.log, faults, result }, edge, plan);
}
