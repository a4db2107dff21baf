import type { Database } from '../engine/database';
import { openDraft } from '../engine/draft';
import type { Progress } from '../diff/compared-tables';
import type { DiffFinding, RehearsalSettings } from '../diff/diff-report';
import type { Plan } from '../frameworks/migration-plan';
import { lackingModule } from './failures';
import { sqlOf } from './plan';
import { type Run, runPlan, type RunSettings } from './run-plan';

/** What the user chose, or else what the framework does, or else what the steps suggest. */
export function settingsFor(plan: Plan, chosen: Partial<RehearsalSettings>): RehearsalSettings {
  const own = plan.migrations.flatMap(({ step }) => (step ? [step.hasOwnTransaction === true] : []));
  const suggested = !own.includes(true) ? 'all' : own.includes(false) ? 'each' : 'none';
  return {
    foreignKeys: chosen.foreignKeys ?? plan.foreignKeys ?? 'off',
    transaction: chosen.transaction ?? plan.transaction ?? suggested,
  };
}

/** Runs a plan on an overlay of `db`. The caller closes the database that it returns. */
export async function applyPlan(
  db: Database,
  plan: Plan,
  settings: RunSettings,
  onProgress?: Progress,
): Promise<[Run, Database]> {
  const apply = (state: Database, part: Plan): Promise<[Run, Database]> =>
    applyOnDraft(state, part, settings, onProgress);
  if (!plan.migrations.some(({ step }) => step?.migrateFile)) return apply(db, plan);
  return (await import('./file-steps')).applyInParts(db, plan, settings.transaction === 'all', apply);
}

async function applyOnDraft(
  db: Database,
  plan: Plan,
  settings: RunSettings,
  onProgress?: Progress,
  hint = '',
): Promise<[Run, Database]> {
  const draft = await openDraft(db, hint + sqlOf(plan));
  try {
    const untouched = draft.edits();
    const run = await runPlan(draft, plan, settings, onProgress);
    // What a step in code will run is not known in advance, and may need the other engine.
    const lacking = lackingModule(run.log.findLast(({ refusal }) => refusal)?.refusal?.message);
    if (!hint && lacking) return await applyOnDraft(db, plan, settings, onProgress, `USING ${lacking};`);
    // No app stops where a step could not be read, so that state is not one to judge.
    if (run.outcomes.some(({ status }) => status === 'not-run')) return [run, await db.withEdits(untouched)];
    run.findings.push(
      ...draft.caveats.map((message): DiffFinding => ({
        severity: 'warning',
        kind: 'migration',
        rule: 'stand-in',
        message,
      })),
    );
    return [run, await db.withEdits(draft.edits())];
  } finally {
    draft.close();
  }
}
