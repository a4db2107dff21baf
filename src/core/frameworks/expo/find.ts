import { NotUnderstood } from '../../source-code/values';
import { codeStep, unknownStep } from '../code-step';
import { tablesMadeBy } from '../declare-steps';
import { Climber, type Ladder, readLadder } from '../ladder';
import { type Plan, TURNS_KEYS_ON, type Upgrade } from '../migration-plan';
import type { DeclaredDatabase, Project } from '../project';
import type { Step } from '../step';
import { planByVersion } from '../version-path';
import { App, canStart, type DryRun, type Entry } from './app';
import { chooseEntries, functionsAroundVersion } from './entries';
import { versionWrittenBy } from './session';

const MAX_PROBED_VERSION = 200;

/** A step that cannot be read still has to be known by the right versions, so that it can be supplied. */
const SURVEY = { skipsUnknownSql: true };

const versionsIn = ({ statements }: DryRun): number[] => statements.flatMap(({ sql }) => versionWrittenBy(sql) ?? []);

/** Where the way from one version cannot be followed to its end, that from a later one may be. */
function newestVersion(app: App, entry: Entry): number | undefined {
  for (let version = 0; version < MAX_PROBED_VERSION; version++) {
    const run = app.dryRun(entry, version);
    if (!run.stoppedBy) return Math.max(version, ...versionsIn(run));
  }
  return undefined;
}

/** The first rung may lead further than its condition says, by creating the newest schema. */
function reachOf(app: App, entry: Entry, { from = 0, to = 0 }: Step): number {
  const [rung, whole] = [app.dryRun(entry, new Climber(from, to), SURVEY), app.dryRun(entry, from, SURVEY)];
  const last = rung.statements.findLastIndex(({ sql }) => versionWrittenBy(sql) !== undefined);
  const isSame = rung.statements.slice(0, last + 1).every(({ sql }, at) => sql === whole.statements[at]?.sql);
  return isSame ? Math.max(to, ...versionsIn(rung)) : to;
}

function ladderOf(app: App, entry: Entry, current: number | undefined): Ladder {
  const { interpreter } = app;
  // A loop that no comparison holds back has to be stopped from outside.
  const held = app.dryRun(entry, new Climber(0, 0), SURVEY);
  const needsStop =
    current !== undefined && (held.stoppedBy !== undefined || versionsIn(held).some((it) => it < current));
  const stopAt = (to: number): number | undefined => (needsStop && to < current ? to : undefined);
  const ladder = readLadder({
    ...{ name: entry.name, ...entry.site.node.at, interpreter, first: 0, current, number: Number },
    run: (connection, from, to) => app.start(entry, connection, from, { stopAt: stopAt(Number(to)) }),
  });
  ladder.steps.forEach((step, at) => {
    const { from = 0, file, line } = step;
    const to = needsStop
      ? (versionsIn(app.dryRun(entry, new Climber(from, step.to!), SURVEY)).find((it) => it >= step.to!) ?? step.to!)
      : from === 0
        ? reachOf(app, entry, step)
        : step.to!;
    if (to === step.to) return;
    ladder.steps[at] = codeStep(
      { name: `${entry.name} from ${from} to ${to}`, from, to, file, line },
      interpreter,
      (connection) => app.start(entry, connection, new Climber(from, to), { stopAt: stopAt(to) }),
    );
  });
  return ladder;
}

function unreadDatabase({ name, site }: Entry, cause: NotUnderstood): DeclaredDatabase {
  const steps = [unknownStep({ name, ...site.node.at, from: 0, to: 1 }, cause)];
  const plan = (upgrade: Upgrade): Plan =>
    upgrade.steps.every((step) => step.unread)
      ? { migrations: [{ name, step: steps[0]!, reason: 'which versions it knows cannot be read' }] }
      : planByVersion(upgrade);
  return { ...COMMON, name, ...site.node.at, fileNames: [], tables: [], version: 1, steps, plan };
}

const COMMON = {
  framework: 'expo',
  snapshots: new Map<number, Step>(),
  schemaFiles: [],
  platform: { id: 'bundled', reason: 'its driver brings its own SQLite' },
  notes: [],
};

function declare(app: App, entry: Entry, project: Project): DeclaredDatabase {
  const fresh = app.dryRun(entry, 0);
  const current = newestVersion(app, entry);
  if (!current)
    return unreadDatabase(entry, fresh.stoppedBy ?? new NotUnderstood(entry.site.node.at, 'Which version it sets'));
  const { version, steps, plan } = ladderOf(app, entry, current);
  const foreignKeys = project.program.pathsOf('javascript', TURNS_KEYS_ON).length === 0 ? 'off' : undefined;
  return {
    ...{ ...COMMON, name: entry.name, ...entry.site.node.at, version, steps, fileNames: fresh.fileNames },
    tables: fresh.statements.flatMap(({ sql }) => tablesMadeBy(sql)),
    // The app sets its own pragmas and begins its own transactions.
    plan: (upgrade) => ({ ...plan(upgrade), transaction: 'none', foreignKeys }),
  };
}

export async function findExpo(project: Project): Promise<DeclaredDatabase[]> {
  const app = new App(project.program);
  const candidates = await functionsAroundVersion(project.program);
  const entries = chooseEntries(candidates, app);
  if (entries.length > 0) return entries.map((entry) => declare(app, entry, project));
  const setsVersion = ({ site }: Entry): boolean => /user_version\s*=/i.test(project.program.textOf(site.module.path)!);
  const writer = candidates.find(setsVersion);
  if (!writer) return [];
  const cause = candidates
    .filter(({ site }) => canStart(site))
    .map((entry) => app.dryRun(entry, 0).stoppedBy)
    .find(Boolean);
  return [unreadDatabase(writer, cause ?? new NotUnderstood(writer.site.node.at, `How ${writer.name} is called`))];
}
