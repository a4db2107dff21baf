// Judges an upgrade through several steps, on rows.
import type { DiffFinding } from '../../diff/diff-report';
import { foldName } from '../../engine/sql-text';
import type { Finding } from '../../finding';
import { effectsOf, tablesFeeding } from '../effects';
import { generateRows } from '../generate/generate';
import type { GeneratedRow } from '../generate/generated-row';
import { type LoggedStatement, withBoundValues } from '../logged-connection';
import { conditionOf } from './condition';
import { compareWays, type Ways } from './release-by-release';
import type { Results } from './results';
import { ordinary, shrink } from './shrink';
import { areAlike, type Fault, faultKey, type Trial, Trials } from './trials';
import { trialsThatEnd } from './try-rows';
import type { Verification } from './verification';

/** Values that several steps convert in turn cannot be followed from end to end. These need no following. */
const PLAIN_HARM = ['statement-failed', 'rows-vanished', 'became-null'];

/** Whether a single step has shown it, or any loss of its table, perhaps under another name. */
export function isKnown(results: Results, finding: Finding, log: LoggedStatement[]): boolean {
  const { kind, rule, table = '', file, line, message } = finding;
  if (kind === 'drift') return results.has((known) => known.message.includes(message));
  if (kind !== 'loss')
    return rule === 'unread-migration' || results.has((it) => it.rule === rule && it.file === file && it.line === line);
  const effects = effectsOf(log);
  const isFeeding = (one: string, other: string): boolean => tablesFeeding(effects, one).has(foldName(other));
  return results.has(
    (it) => it.kind === 'loss' && (isFeeding(table, it.table ?? '') || isFeeding(it.table ?? '', table)),
  );
}

async function faultsIn(
  job: Verification,
  ways: Ways,
  trials: Trials,
  trial: Trial,
  isApart: boolean,
): Promise<Fault[]> {
  const { upgrader, results } = job;
  const unknown = [...trial.findings].filter(([, finding]) =>
    finding.kind === 'loss' ? !results.has((it) => areAlike(it, finding)) : !isKnown(results, finding, trial.log),
  );
  if (unknown.length === 0 && !isApart) return [];
  const { expected, skipped = [] } = (await compareWays(upgrader, ways, trial.rows)) ?? {};
  const isNew = (finding: DiffFinding): boolean => {
    if (expected && !expected.some((it) => areAlike(it, finding))) return true;
    return PLAIN_HARM.includes(finding.rule) && !isKnown(results, finding, trial.log);
  };
  const faults: Fault[] = [];
  for (const [key, finding] of unknown) if (isNew(finding)) faults.push(await trials.smallest(trial, key));
  for (const finding of skipped) {
    const shows = async (rows: GeneratedRow[]): Promise<boolean> =>
      (await compareWays(upgrader, ways, rows))?.skipped.some((it) => faultKey(it) === faultKey(finding)) ?? false;
    const rows = await shrink(trial.rows, trial.rows, [[], ordinary(trial.rows)], shows);
    faults.push({ finding, rows, condition: await conditionOf(rows, shows) });
  }
  return faults;
}

/** `logs` are of no rows. Unusual rows are tried only where the way does what its steps do not. */
export async function faultsWithRows(
  job: Verification,
  ways: Ways,
  logs: { whole: LoggedStatement[]; steps?: LoggedStatement[] },
): Promise<Fault[]> {
  const { upgrader, seed } = job;
  const { db, plan } = ways;
  const statements = [...logs.whole, ...(logs.steps ?? [])].map(withBoundValues);
  const rows = await generateRows({ db, statements, later: [], schemaFiles: upgrader.declared.schemaFiles, seed });
  const trials = new Trials(upgrader, db, plan);
  const faults = new Map<string, Fault>();
  for await (const trial of logs.steps ? trialsThatEnd(trials, [ordinary(rows), rows]) : [trials.run(ordinary(rows))]) {
    for (const fault of await faultsIn(job, ways, trials, trial, logs.steps !== undefined))
      if (!faults.has(faultKey(fault.finding))) faults.set(faultKey(fault.finding), fault);
  }
  return [...faults.values()];
}
