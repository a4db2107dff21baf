import type { Database } from '../engine/database';
import { type Comparison, compareDatabases, type DiffOptions, type Rehearsed } from '../diff/diff';
import type { RehearsalReport, RehearsalSettings } from '../diff/diff-report';
import { applyPlan, settingsFor } from './apply-plan';
import { attributor } from './attribution';
import { droppedNames, type Effect, effectsOf, howWritten } from './effects';
import { explainCascade, latentCascades } from './cascades';
import type { LoggedStatement } from './logged-connection';
import { crossedCopies } from './crossed-copies';
import { planMigrations } from './plan';
import type { FrameworkVerdict, MigrationFiles, Plan } from '../frameworks/migration-plan';
import { systemOfTable } from '../frameworks/manifests';
import { choosePlatform, type PlatformChoice, platformReport } from '../platforms/choose';
import { renameFindings, tooNewFindings } from './old-devices';
import type { Run } from './run-plan';

export interface RehearseOptions extends DiffOptions, Partial<RehearsalSettings>, PlatformChoice {
  /** The version that the database is at, where it does not say so itself. */
  from?: number;
}

export interface Rehearsal extends Comparison {
  report: RehearsalReport;
  /** The database as the migrations left it, on an overlay. The caller closes it. */
  result: Database;
  run: Run;
}

/** Released reports have the verdict under the framework's name. */
function verdictFields(verdict: FrameworkVerdict): Pick<RehearsalReport, 'verdict'> {
  const { framework, ...rest } = verdict;
  return { verdict, [framework]: rest };
}

/** What statements that all ran tell a comparison. */
export function rehearsedIn(log: LoggedStatement[]): Rehearsed {
  let effects: Effect[] | undefined;
  return {
    ...{ hasRun: true, hasTried: () => true, findings: [], notes: [], explain: (finding) => finding },
    droppedNames: droppedNames(log),
    howWritten: (table, column) => howWritten((effects ??= effectsOf(log)), table, column),
  };
}

export async function rehearseMigrations(
  db: Database,
  migrations: MigrationFiles,
  options: RehearseOptions = {},
): Promise<Rehearsal> {
  const { schemaFiles = [], from: version } = options;
  return rehearsePlan(db, await planMigrations({ ...migrations, db, schemaFiles, version }), options);
}

/** Applies the pending migrations to an overlay of `db`, and compares the result with it. */
export async function rehearsePlan(db: Database, plan: Plan, options: RehearseOptions = {}): Promise<Rehearsal> {
  const platform = choosePlatform(db, options, systemOfTable);
  const settings = settingsFor(plan, options);
  const device = { ...settings, platform };
  const [run, result] = await applyPlan(db, plan, device, options.onProgress);
  try {
    const hasRun = !run.failure && run.outcomes.some(({ status }) => status === 'ran');
    const latent = hasRun ? await latentCascades(db, result, plan, run.log, device) : { findings: [], notes: [] };
    const verdict = hasRun ? plan.judge?.(result) : plan.refusal;
    const attribute = attributor(run.log, [db, result]);
    const comparison = await compareDatabases(db, result, options, {
      ...rehearsedIn(run.log),
      hasRun,
      hasTried: (step) => hasRun && !run.outcomes.some(({ name, status }) => name === step && status !== 'ran'),
      findings: [
        ...run.findings,
        ...(plan.findings ?? []),
        ...plan.migrations.flatMap(({ step }) => step?.findings ?? []),
        ...tooNewFindings(db, platform, run.log),
        ...(hasRun ? await renameFindings(db, result, plan, run.log, device) : []),
        ...(hasRun ? crossedCopies(db, result, run.log) : []),
        ...latent.findings,
      ],
      notes: latent.notes,
      explain: (finding) => attribute(explainCascade(db, run.log, finding)),
    });
    const report = {
      ...comparison.report,
      migrations: run.outcomes,
      settings,
      platform: platformReport(platform),
      ...(verdict && verdictFields(verdict)),
    };
    return { ...comparison, report, result, run };
  } catch (error) {
    result.close();
    throw error;
  }
}
