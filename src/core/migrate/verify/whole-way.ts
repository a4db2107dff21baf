// What only shows when an app runs many steps in one go: a temporary table or a pragma that one step leaves to the
// next, a transaction around them all, or a ladder whose rungs depend on where it started.
import type { Database } from '../../engine/database';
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

const changesIn = (log: LoggedStatement[]): string =>
  effectsOf(log)
    .map(({ statement }) => statement.sql)
    .join(';');

export async function verifyWholeWays(job: Verification, onOrigin: (version: number) => void): Promise<void> {
  const { upgrader, origins, fresh, results, logs } = job;
  const { declared } = upgrader;
  const found: (Fault & Span & { example: string })[] = [];
  // A way that ran to its end, or to a step that stopped it, holds every shorter one up to there.
  let covered = -1;
  const doubtful = await fresh.doubtful();
  const starts = [...new Set([...origins.versions, ...declared.steps.map(({ from }) => from!)])].sort((a, b) => a - b);
  for (const from of starts.filter((start) => start < declared.version && results.counts({ from: start }))) {
    const span = { from, to: declared.version };
    const isOneCall = upgrader.isOneCall(await upgrader.plan(upgrader.empty, span));
    const db = (isOneCall ? logs.has(from) || origins.versions.includes(from) : from > covered)
      ? await startAt(origins, from)
      : undefined;
    const plan = db && (await upgrader.plan(db, span));
    if (plan && !plan.findings?.length && (isOneCall || stepsIn(plan).length > 1)) {
      onOrigin(from);
      const [{ failure, log, outcomes }, result] = await upgrader.apply(db, plan);
      const drift = isOneCall && !failure ? await driftOf(declared, result, await fresh.of(span.to)) : [];
      result.close();
      const own = isOneCall ? declared.steps.filter((step) => step.from! >= from) : stepsIn(plan);
      const steps = own.map((step) => ({ from: step.from!, to: step.to! }));
      const stop = outcomes.find(({ status }) => status === 'failed' || status === 'not-run');
      const endOf = (step = stop?.name): number => own.find(({ name }) => name === step)?.to ?? span.to;
      // One call is one step to a finding, so its rung is told by the line.
      const rungOf = ({ file, line }: Fault['finding']): number | undefined => {
        const rungs = steps.filter((it) =>
          logs.get(it.from)?.some(({ place }) => place.file === file && place.line === line),
        );
        return isOneCall && rungs.length === 1 ? rungs[0]!.to : undefined;
      };
      const faults = (failure ? [failure] : drift)
        .filter((finding) => !doubtful.has(driftKey(finding)) && !isKnown(results, finding, log))
        .map((finding): Fault => ({ finding, rows: [] }));
      const ofSteps = steps.flatMap((step) => logs.get(step.from) ?? []);
      const isApart = isOneCall && changesIn(log) !== changesIn(ofSteps);
      if (!failure && (isApart || from > covered))
        faults.push(
          ...(await faultsWithRows(
            job,
            { db, plan, steps, hasInstall: (await fresh.of(span.to)) !== undefined },
            { whole: log, steps: isApart ? ofSteps : undefined },
          )),
        );
      for (const fault of faults)
        found.push({
          ...fault,
          from,
          to: rungOf(fault.finding) ?? endOf(fault.finding.step),
          example: scriptOf(db, fault.rows),
        });
      if (from > 0) covered = Math.max(covered, isOneCall && failure ? from : endOf() - 1);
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
