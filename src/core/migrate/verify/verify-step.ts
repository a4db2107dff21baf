// One step, on every structure that its old version can have.
import type { Database } from '../../engine/database';
import { isRefusal } from '../../engine/sql-error';
import type { Finding } from '../../finding';
import { definitionOf } from '../../schema/structure/from-catalog';
import { attributor } from '../attribution';
import { scriptOf } from '../generate/script';
import { checksumOf } from './checksum';
import { driftKey, driftOf } from './drift';
import type { Origins } from './origins';
import type { Edge } from './results';
import type { Drift, State } from './state';
import { type Fault, faultKey, Trials } from './trials';
import { type Outcome, tryStep } from './try-step';
import { untriedIn } from './untried';
import type { Verification } from './verification';
import type { VerifyFinding } from './verify-report';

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
      results.add(finding, edge, {
        condition,
        origins,
        example: scriptOf(start.db, rows),
        checksum: checksumOf(finding, log),
      });
    }
  }
  if (unread) return results.addUnverified(edge, 'not-run', unread.message, unread);
  if (outcomes.every(({ isUnbuilt }) => isUnbuilt)) return results.addUnbuilt(edge);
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

/** A step without an export has no difference to show, but it may have been seen to lose what is now missing. */
function lossBehind({ upgrader, results }: Verification, missing: Finding, start: State): VerifyFinding | undefined {
  const since = start.uncomparedSince ?? (upgrader.declared.snapshots.size === 0 ? 0 : Infinity);
  return results.find(({ rule, table, to, message }) => {
    const lost =
      rule.endsWith('-lost') && table === missing.table && to > since && / lost (.*), so /.exec(message)?.[1];
    return typeof lost === 'string' && missing.message.includes(lost);
  });
}

async function statesAfter(job: Verification, edge: Edge, outcomes: Outcome[]): Promise<State[]> {
  const { upgrader, fresh } = job;
  const install = await fresh.of(edge.to);
  // Where there is nothing to compare with, what was known stays so.
  const isKnown = install !== undefined || upgrader.declared.snapshots.size === 0;
  const ended = [];
  for (const { start, log, result: db } of outcomes) {
    if (db) ended.push({ start, log, db, found: isKnown ? await driftOf(upgrader.declared, db, install) : [] });
  }
  const keys = ended.map(({ found }) => new Set(found.map(driftKey)));
  return ended.map(({ start, log, db, found }) => {
    let place: ((finding: Finding) => Finding) | undefined;
    const drift = found.map((finding): [string, Drift] => {
      const key = driftKey(finding);
      const earlier = start.drift.get(key);
      if (earlier) return [key, { ...earlier, finding: { ...earlier.finding, severity: finding.severity } }];
      place ??= attributor(log, [start.db, db]);
      const isPartial = keys.some((other) => !other.has(key));
      const loss = lossBehind(job, finding, start);
      if (loss)
        return [
          key,
          { finding: { ...finding, file: loss.file, line: loss.line }, edge: loss, example: loss.example!, isPartial },
        ];
      return [key, { finding: withDoubt(place(finding), start), edge, example: scriptOf(start.db, []), isPartial }];
    });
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
    outcomes.push(await tryStep(job, isFirstToRun ? { ...start, oddTables: undefined } : start, edge));
  }
  if (job.results.counts(edge)) await report(job, edge, outcomes);
  const stopped = outcomes.flatMap(({ result }, at) => (result ? [] : states[at]!));
  const reached = await statesAfter(job, edge, outcomes);
  for (const [at, { start }] of outcomes.entries()) if (start.db !== states[at]!.db) start.db.close();
  return { reached, stopped };
}
