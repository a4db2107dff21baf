// Goes through an app's versions from the oldest, and takes along every structure that a database can have at each.
import type { Step } from '../../frameworks/step';
import { groupBy } from '../../group-by';
import { driftKey, driftOf } from './drift';
import type { Edge } from './results';
import { distinctStates, type State } from './state';
import { stepsIn } from './upgrader';
import type { Verification } from './verification';
import { verifyStep } from './verify-step';

const DOUBT = 'Exports leave out what onCreate makes in code, so old installs may have it. If not, add it in a step';

const edgeOf = ({ name, from, to, file, line }: Step): Edge => ({ name, from: from!, to: to!, file, line });

/** Reports the differences from a fresh install that no step has mended by the time a database can go no further. */
async function reportDrift(job: Verification, states: State[], version: number): Promise<void> {
  const { upgrader, fresh, origins, results } = job;
  const doubtful = version === upgrader.declared.version ? await fresh.doubtful() : undefined;
  const install = await fresh.of(version);
  const keysOf = new Map<unknown, Set<string>>();
  for (const [key, { finding, edge, example, isPartial }] of states.flatMap(({ drift }) => [...drift])) {
    if (!results.counts(edge)) continue;
    if (doubtful?.has(key)) {
      // If some database has it, a step makes it.
      if (states.every(({ drift, origin }) => drift.has(key) || origin === version))
        results.add({ ...finding, severity: 'warning', message: `${finding.message}. ${DOUBT}` }, edge, { example });
      continue;
    }
    const hit = isPartial
      ? await origins.where(version, async (db) => {
          if (!keysOf.has(db)) keysOf.set(db, new Set((await driftOf(upgrader.declared, db, install)).map(driftKey)));
          return keysOf.get(db)!.has(key);
        })
      : undefined;
    results.add(finding, edge, { example, origins: hit?.hit.length ? hit : undefined });
  }
}

/** The way on from a version that no step starts from: a ladder's next rung, none, or a gap that the app passes over. */
async function bridge({ upgrader, results }: Verification, { db }: State, from: number, to: number): Promise<Edge[]> {
  const { steps, file, line } = upgrader.declared;
  const edge = { name: `${from} to ${to}`, from, to, file, line };
  const plan = await upgrader.plan(db, edge);
  const [step] = stepsIn(plan);
  // A plan that runs nothing shows its gap only with the step after it.
  const next = step || plan.refusal ? undefined : steps.find((each) => each.from === to && each.to! > to);
  const { findings } = next ? await upgrader.plan(db, { from, to: next.to! }) : plan;
  const gap = findings?.find(({ rule }) => rule === 'missing-migration');
  if (!gap) return [{ ...(step ? edgeOf(step) : edge), from, to }];
  results.addUnverified(edge, 'missing', gap.message, gap);
  return plan.refusal || (step && !steps.includes(step)) ? [] : [{ ...edge, isMissing: true }];
}

export async function walkVersions(job: Verification, onStep: (edge: Edge) => void): Promise<void> {
  const { upgrader, fresh, origins, results } = job;
  const { steps, version: newest } = upgrader.declared;
  const usable = steps.filter(({ from, to }) => Math.max(from!, to!) <= newest);
  const declared = [...groupBy(usable, ({ from, to }) => `${from} ${to}`).values()].map(([step]) => edgeOf(step!));
  const versions = [...new Set([...origins.versions, ...declared.flatMap(({ from, to }) => [from, to]), newest])];
  const arrivals = new Map<number, State[]>();
  for (const [at, version] of versions.sort((a, b) => a - b).entries()) {
    const isOrigin = origins.versions.includes(version) || version === newest;
    const install = isOrigin ? ((await fresh.of(version)) ?? (version === 0 && upgrader.empty)) : undefined;
    const installed = install ? [{ db: await install.copy(), origin: version, drift: new Map() }] : [];
    const states = distinctStates([...installed, ...(arrivals.get(version) ?? [])]);
    const edges = declared.filter(({ from }) => from === version);
    if (states[0] && version < newest && !edges.some(({ to }) => to > version))
      edges.push(...(await bridge(job, states[0], version, versions[at + 1]!)));
    const ended = new Set(edges.some(({ to }) => to > version) ? [] : states);
    for (const edge of edges) {
      onStep(edge);
      if (states.length === 0 && !arrivals.has(version)) {
        results.addUnbuilt(edge);
        continue;
      }
      const { reached = [], stopped = [] } = states.length > 0 ? await verifyStep(job, edge, states) : {};
      if (states.length === 0)
        results.addUnverified(edge, 'not-run', `No database gets as far as version ${version}. Mend the step before`);
      if (edge.to > version) {
        arrivals.set(edge.to, [...(arrivals.get(edge.to) ?? []), ...reached]);
        for (const state of stopped) ended.add(state);
      } else {
        await reportDrift(job, reached, edge.to);
        for (const { db } of reached) db.close();
      }
    }
    await reportDrift(job, [...ended], version);
    for (const { db } of states) db.close();
    arrivals.delete(version);
    if (version < newest) fresh.release(version);
  }
}
