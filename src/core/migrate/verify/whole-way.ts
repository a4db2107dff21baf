// What only shows when an app runs many steps in one go: a temporary table or a pragma that one step leaves to the
// next, a transaction around them all, or a ladder whose rungs depend on where it started.
import type { Database } from '../../engine/database';
import type { Plan } from '../../frameworks/migration-plan';
import { groupBy } from '../../group-by';
import { effectsOf } from '../effects';
import { scriptOf } from '../generate/script';
import type { LoggedStatement } from '../logged-connection';
import { driftKey, driftOf } from './drift';
import type { Origins } from './origins';
import { type Fault, faultKey } from './trials';
import { stepsIn } from './upgrader';
import type { Span } from './verify-report';
import type { Verification } from './verification';
import { faultsWithRows, isKnown } from './whole-way-rows';

/** As the latest first install that leads there has it. */
async function startAt(origins: Origins, version: number): Promise<Database | undefined> {
  const origin = origins.versions.findLast((each) => each <= version);
  return origin === undefined ? undefined : (await origins.at(origin, version))?.copy();
}

/** What a function does before its ladder, it does once for each rung that is run alone. */
const changesIn = (log: LoggedStatement[]): string =>
  [...new Set(effectsOf(log).map(({ statement }) => statement.sql))].sort().join(';');

interface Way {
  from: number;
  db: Database;
  plan: Plan;
  isOneCall: boolean;
  /** A way from an older version has been tried on rows, and went through this one. */
  isCovered: boolean;
}

/** Each fault with the end of the step that causes it, and the end of the step at which the way stops. */
async function tryWay(job: Verification, way: Way): Promise<{ faults: (Fault & Span)[]; end: number }> {
  const { upgrader, fresh, results, logs } = job;
  const { declared } = upgrader;
  const { from, db, plan, isOneCall } = way;
  const [install, doubtful] = [await fresh.of(declared.version), await fresh.doubtful()];
  const [{ failure, log, outcomes }, result] = await upgrader.apply(db, plan);
  const drift = isOneCall && !failure ? await driftOf(declared, result, install) : [];
  result.close();
  const faults = (failure ? [failure] : drift)
    .filter((finding) => !doubtful.has(driftKey(finding)) && !isKnown(results, finding, log))
    .map((finding): Fault => ({ finding, rows: [] }));

  const own = isOneCall ? declared.steps.filter((step) => step.from! >= from) : stepsIn(plan);
  const steps = own.map((step) => ({ name: step.name, from: step.from!, to: step.to! }));
  const logOf = (step: Span): LoggedStatement[] => logs.get(step.from) ?? [];
  const isApart = isOneCall && changesIn(log) !== changesIn(steps.flatMap(logOf));
  if (!failure && (isApart || !way.isCovered)) {
    const ways = { db, plan, steps, hasInstall: install !== undefined };
    faults.push(
      ...(await faultsWithRows(job, ways, { whole: log, steps: isApart ? steps.flatMap(logOf) : undefined })),
    );
  }

  const stop = outcomes.find(({ status }) => status === 'failed' || status === 'not-run');
  const endOf = (step = stop?.name): number => steps.find(({ name }) => name === step)?.to ?? declared.version;
  // One call is one step to a finding, so its rung is told by the line.
  const causeOf = ({ file, line, step }: Fault['finding']): number => {
    const rungs = steps.filter((it) => logOf(it).some(({ place }) => place.file === file && place.line === line));
    return isOneCall && rungs.length === 1 ? rungs[0]!.to : endOf(step);
  };
  return {
    faults: faults.map((fault) => ({ ...fault, from, to: causeOf(fault.finding) })),
    end: isOneCall && failure ? from + 1 : endOf(),
  };
}

export async function verifyWholeWays(job: Verification, onOrigin: (version: number) => void): Promise<void> {
  const { upgrader, origins, results, logs } = job;
  const { declared } = upgrader;
  const found: (Fault & Span & { example: string })[] = [];
  // A way that ran to its end, or to a step that stopped it, holds every shorter one up to there.
  let covered = -1;
  const starts = [...new Set([...origins.versions, ...declared.steps.map(({ from }) => from!)])].sort((a, b) => a - b);
  for (const from of starts.filter((start) => start < declared.version && results.counts({ from: start }))) {
    const span = { from, to: declared.version };
    const isOneCall = upgrader.isOneCall(await upgrader.plan(upgrader.empty, span));
    // A replayed version on which its own rung fails is not one that a release had.
    const isWanted = isOneCall ? logs.has(from) || origins.versions.includes(from) : from > covered;
    const db = isWanted ? await startAt(origins, from) : undefined;
    const plan = db && (await upgrader.plan(db, span));
    if (plan && !plan.findings?.length && (isOneCall || stepsIn(plan).length > 1)) {
      onOrigin(from);
      const { faults, end } = await tryWay(job, { from, db, plan, isOneCall, isCovered: from <= covered });
      found.push(...faults.map((fault) => ({ ...fault, example: scriptOf(db, fault.rows) })));
      if (from > 0) covered = Math.max(covered, end - 1);
    }
    db?.close();
  }
  for (const [first, ...others] of groupBy(found, ({ finding }) => faultKey(finding)).values()) {
    const { finding, from, to, condition, example } = first!;
    const also = others.length > 0 ? `. The same from ${others.map((other) => other.from).join(', ')}` : '';
    const message = finding.message + also;
    results.add({ ...finding, message }, { ...declared, from, to }, { condition, example, isWholeWay: true });
  }
}
