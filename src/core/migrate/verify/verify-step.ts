// One step, on every structure that its old version can have.
import type { DiffOptions } from '../../diff/diff';
import type { Database } from '../../engine/database';
import { isRefusal } from '../../engine/sql-error';
import { namesIn } from '../../engine/sql-tokens';
import type { Finding } from '../../finding';
import { collectSchemas } from '../../frameworks/collect-schemas';
import { definitionOf } from '../../schema/structure/from-catalog';
import type { Structure } from '../../schema/structure/structure';
import { attributor } from '../attribution';
import { scriptOf } from '../generate/script';
import type { LoggedStatement } from '../logged-connection';
import { checksumOf } from './checksum';
import { driftKey, driftOf, structureFor } from './drift';
import type { FreshInstalls } from './fresh-installs';
import type { Origins } from './origins';
import type { Edge, Results } from './results';
import type { Drift, State } from './state';
import { type Fault, faultKey, Trials } from './trials';
import { onlyAdd, tryRows } from './try-rows';
import { untriedIn } from './untried';
import { stepsIn, type Upgrader } from './upgrader';

/** What the parts of one database's verification share. */
export interface Verification {
  upgrader: Upgrader;
  fresh: FreshInstalls;
  origins: Origins;
  results: Results;
  seed: number;
  /** What each rung of a ladder ran without rows, under its two versions. */
  logs: Map<string, LoggedStatement[]>;
}

interface Outcome {
  start: State;
  /** Of the run without rows. */
  log: LoggedStatement[];
  /** Absent where it was not judged. */
  trials?: Trials;
  faults: Map<string, Fault>;
  /** Absent where it stopped. */
  result?: Database;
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

async function tryOn(job: Verification, start: State, edge: Edge): Promise<Outcome> {
  const { upgrader, fresh, results, seed } = job;
  const { schemaFiles, version } = upgrader.declared;
  const plan = await upgrader.plan(start.db, edge);
  const [{ failure, log }, migrated] = await upgrader.apply(start.db, plan);
  const isIdle = stepsIn(plan).length === 0;
  const skipped = isIdle && plan.findings?.find(({ rule }) => rule === 'skipped-migration');
  if (skipped) results.add({ ...skipped, severity: 'error' }, edge, { example: scriptOf(start.db, []) });
  const isOneCall = upgrader.isOneCall(await upgrader.plan(start.db, { from: start.origin, to: edge.to }));
  const whole = isIdle || isOneCall ? await byWholeCall(job, start, edge) : undefined;
  if (!job.logs.has(`${edge.from} ${edge.to}`)) job.logs.set(`${edge.from} ${edge.to}`, log);
  if (whole ?? failure) migrated.close();
  const result = whole ?? (failure ? undefined : migrated);
  const faults = new Map(failure && !whole ? [[faultKey(failure), { finding: failure, rows: [] }]] : []);
  // A state that differs from the first only in other tables fares as the first does.
  const isOdd = (tables: Set<string>): boolean => !onlyAdd(log) && [...namesIn(log.flatMap(({ tokens }) => tokens))].some((name) => tables.has(name));
  if (failure || !result || !results.counts(edge) || (start.oddTables && !isOdd(start.oddTables)))
    return { start, log, faults, result };
  const trials = new Trials(upgrader, start.db, plan, await intended(job, edge, [start.db, result]));
  const later = new Set([result, await fresh.of(edge.to), await fresh.of(version)].filter((db) => db !== undefined));
  const aim = { db: start.db, later: [...later], schemaFiles, seed };
  return { start, log, trials, result, faults: await tryRows(trials, aim, log) };
}

/** Tries a fault's rows on what each first install has become. */
function whoIsHit(job: Verification, edge: Edge, key: string, { rows, finding }: Fault): ReturnType<Origins['where']> {
  const { upgrader, origins } = job;
  const known = new Map<string, boolean | undefined>();
  const isHit = async (db: Database): Promise<boolean | undefined> => {
    const trials = new Trials(upgrader, db, await upgrader.plan(db, edge));
    try {
      if (finding.rule !== 'statement-failed') return (await trials.run(rows)).findings.has(key);
      const failure = await trials.failureOn(rows);
      return failure !== undefined && faultKey(failure) === key;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      // Without the table or column it is spared. A clash with rows that it already holds shows nothing.
      return /constraint failed/.test(error.message) ? undefined : false;
    }
  };
  return origins.where(edge.from, async (db) => {
    const structure = db.catalog.tables.map(definitionOf).join();
    if (!known.has(structure)) known.set(structure, await isHit(db));
    return known.get(structure);
  });
}

async function report(job: Verification, edge: Edge, outcomes: Outcome[]): Promise<void> {
  const { results } = job;
  const seen = new Set<string>();
  let unread: Finding | undefined;
  for (const { start, faults, log } of outcomes) {
    for (const [key, fault] of faults) {
      const { finding, rows, condition } = fault;
      if (finding.rule === 'unread-migration') unread ??= finding;
      if (finding.rule === 'unread-migration' || seen.size === seen.add(key).size) continue;
      const isSpared = (other: Outcome): boolean =>
        !other.faults.has(key) &&
        other.result !== undefined &&
        (other.trials !== undefined || (finding.rule === 'statement-failed' && rows.length === 0));
      const origins = outcomes.some(isSpared) ? await whoIsHit(job, edge, key, fault) : undefined;
      if (origins?.hit.length === 0) origins.hit.push(start.origin);
      results.add(finding, edge, { condition, origins, example: scriptOf(start.db, rows), checksum: checksumOf(finding, log) });
    }
  }
  if (unread) return results.addUnverified(edge, 'not-run', unread.message, unread);
  results.addStep(edge);
  const { from, to, file, line } = edge;
  for (const untried of untriedIn(outcomes.flatMap(({ trials }) => trials ?? [])))
    results.addUntried({ from, to, file, line, ...untried });
}

function withDoubt(finding: Finding, { uncomparedSince }: State): Finding {
  if (uncomparedSince === undefined) return finding;
  const doubt = `Any step from version ${uncomparedSince} on may be the cause, since those between have no export`;
  return { ...finding, message: `${finding.message}. ${doubt}` };
}

async function statesAfter({ upgrader, fresh }: Verification, edge: Edge, outcomes: Outcome[]): Promise<State[]> {
  const ended = [];
  for (const { start, log, result: db } of outcomes) {
    if (db) ended.push({ start, log, db, found: await driftOf(upgrader.declared, db, await fresh.of(edge.to)) });
  }
  const keys = ended.map(({ found }) => new Set(found.map(driftKey)));
  // Where there is nothing to compare with, what was known stays so.
  const isCompared = (await fresh.of(edge.to)) !== undefined;
  return ended.map(({ start, log, db, found }) => {
    let place: ((finding: Finding) => Finding) | undefined;
    const drift = found.map((finding): [string, Drift] => {
      const key = driftKey(finding);
      if (start.drift.has(key)) return [key, start.drift.get(key)!];
      place ??= attributor(log, [start.db, db]);
      const isPartial = keys.some((other) => !other.has(key));
      return [key, { finding: withDoubt(place(finding), start), edge, example: scriptOf(start.db, []), isPartial }];
    });
    const isKnown = isCompared || upgrader.declared.snapshots.size === 0;
    const uncomparedSince = isKnown ? undefined : (start.uncomparedSince ?? edge.from);
    return { db, origin: start.origin, uncomparedSince, drift: new Map([...(isKnown ? [] : start.drift), ...drift]) };
  });
}

/** Gives the states that the step leads to, which the caller closes, and those that it stops. */
export async function verifyStep(
  job: Verification,
  edge: Edge,
  states: State[],
): Promise<{ reached: State[]; stopped: State[] }> {
  const outcomes: Outcome[] = [];
  for (const start of states) {
    const isFirstToRun = outcomes.every(({ trials }) => !trials);
    outcomes.push(await tryOn(job, isFirstToRun ? { ...start, oddTables: undefined } : start, edge));
  }
  if (job.results.counts(edge)) await report(job, edge, outcomes);
  const stopped = outcomes.flatMap(({ result }, at) => (result ? [] : states[at]!));
  return { reached: await statesAfter(job, edge, outcomes), stopped };
}
