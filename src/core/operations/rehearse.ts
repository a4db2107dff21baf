import type { Database } from '../engine/database';
import { copyOf } from '../engine/file-chunks';
import { RowlensError } from '../errors';
import type { MigrationFiles, Plan } from '../frameworks/migration-plan';
import { versionIn } from '../frameworks/project';
import type { Step } from '../frameworks/step';
import { planByVersion, toRun } from '../frameworks/version-path';
import { planMigrations } from '../migrate/plan';
import { type Rehearsal, rehearsePlan, type RehearseOptions } from '../migrate/rehearse';
import type { WithProject } from './project';

export type { MigrationFiles, Rehearsal, RehearseOptions };

/** A new file that a front has found safe to write. */
export interface Destination {
  path: string;
  write(chunks: Iterable<Uint8Array>): Promise<void>;
}

/** Returns the sentence that says what was saved. */
async function save({ report, result }: Rehearsal, { path, write }: Destination): Promise<string> {
  if (report.migrations.some(({ status }) => status === 'failed' || status === 'not-run')) {
    return `Nothing was saved to ${path}, since a migration failed.`;
  }
  if (report.findings.some(({ rule, severity }) => rule === 'missing-migration' && severity === 'error')) {
    return `Nothing was saved to ${path}, since a migration is missing.`;
  }
  const { chunks, warnings } = await copyOf(result);
  await write(chunks);
  return [`The result is in ${path}${result.mount.cipher ? ', which is not encrypted' : ''}.`, ...warnings].join(' ');
}

/** Files; or steps, of which one without a version always runs. Without either, a project's own. */
export type MigrationSource = MigrationFiles | Step[];

async function planOf(
  db: Database,
  migrations: MigrationSource | undefined,
  options: WithProject<RehearseOptions>,
): Promise<Plan> {
  const { schemaFiles = [], from: version, declared, projectNote = 'There is no migration.' } = options;
  if (Array.isArray(migrations)) {
    if (migrations[0]?.to === undefined)
      return { migrations: migrations.map((step) => toRun(step, 'a function always runs')) };
    return planByVersion({ db, steps: migrations, from: version ?? db.catalog.userVersion, schemaFiles });
  }
  if (migrations) return planMigrations({ ...migrations, db, schemaFiles, version });
  if (!declared) throw new RowlensError('no-declaration', `${projectNote} Or give its migrations with --migrations.`);
  if (declared.migratesItself) throw new RowlensError('no-migrations', `${projectNote} ${declared.migratesItself}`);
  const from = version ?? versionIn(db, declared);
  return declared.plan({ db, steps: declared.steps, from, target: declared.version, schemaFiles });
}

/** The caller closes the rehearsal's `result`. */
export async function rehearse(
  db: Database,
  migrations: MigrationSource | undefined,
  options: WithProject<RehearseOptions> = {},
  destination?: Destination,
): Promise<Rehearsal> {
  const rehearsal = await rehearsePlan(db, await planOf(db, migrations, options), options);
  if (options.projectNote) rehearsal.report.notes.unshift(options.projectNote);
  try {
    if (destination) rehearsal.report.notes.push(await save(rehearsal, destination));
    return rehearsal;
  } catch (error) {
    rehearsal.result.close();
    throw error;
  }
}
