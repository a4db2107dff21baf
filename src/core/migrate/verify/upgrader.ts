import type { DiffOptions } from '../../diff/diff';
import type { DiffFinding } from '../../diff/diff-report';
import type { Database } from '../../engine/database';
import { emptyDatabase } from '../../engine/empty-database';
import type { Host } from '../../engine/host';
import type { Plan } from '../../frameworks/migration-plan';
import type { Step } from '../../frameworks/step';
import { toRun } from '../../frameworks/version-path';
import type { ChosenPlatform } from '../../platforms/choose';
import { parsePlatform } from '../../platforms/platform';
import type { AppDatabase } from '../../projects/read-app';
import { applyPlan, settingsFor } from '../apply-plan';
import { type Rehearsal, type RehearseOptions, rehearsePlan } from '../rehearse';
import type { Run } from '../run-plan';
import type { Span } from './verify-report';

/** They speak of a rehearsal's copy, or of what `verify` finds out in another way. */
const NOT_OF_A_STEP = ['untried', 'stand-in', 'missing-migration', 'pending-migration', 'skipped-migration'];

export const ofTheStep = (findings: DiffFinding[]): DiffFinding[] =>
  findings.filter(({ rule }) => !NOT_OF_A_STEP.includes(rule));

export const stepsIn = ({ migrations }: Plan): Step[] => migrations.flatMap(({ step }) => step ?? []);

/** Takes databases from one version to another, as one app does on its platform. */
export class Upgrader {
  readonly platform: { id: string; reason: string };
  readonly chosen: ChosenPlatform;

  /** Its SQL has a fixed clock and seeded random numbers. The caller closes its `empty`. */
  static async open(declared: AppDatabase, host: Host, platform?: string): Promise<Upgrader> {
    const empty = await emptyDatabase(declared.fileNames[0] ?? declared.name, { ...host, isRepeatable: true });
    return new Upgrader(declared, empty, platform);
  }

  private constructor(
    readonly declared: AppDatabase,
    /** A file without tables. */
    readonly empty: Database,
    platform?: string,
  ) {
    this.platform =
      platform === undefined
        ? (declared.platform ?? { id: 'bundled', reason: 'the project names none' })
        : { id: parsePlatform(platform).id, reason: 'it was given' };
    this.chosen = { ...parsePlatform(this.platform.id), source: 'project', reason: this.platform.reason };
  }

  async plan(db: Database, { from, to }: Span): Promise<Plan> {
    const { steps, schemaFiles } = this.declared;
    return this.declared.plan({ db, steps, from, target: to, schemaFiles });
  }

  /** Whether the app makes one call for the whole way, so that a step can depend on where that began. */
  isOneCall(plan: Plan): boolean {
    const isOwn = (step: Step): boolean => this.declared.steps.includes(step);
    return !plan.findings?.length && !stepsIn(plan).every(isOwn);
  }

  /** The caller closes the database. */
  apply(db: Database, plan: Plan): Promise<[Run, Database]> {
    const settings = settingsFor(plan, { foreignKeys: this.declared.foreignKeys });
    return applyPlan(db, plan, { ...settings, platform: this.chosen });
  }

  /** Runs a snapshot or an install in an empty file. */
  build(step: Step): Promise<[Run, Database]> {
    return this.apply(this.empty, { migrations: [toRun(step, 'it builds a version', step.to)], transaction: 'none' });
  }

  /**
   * Only the user's own schemas judge rows. A framework's describe what the app stores today, and generated rows of an
   * older version would break them through no fault of the step's.
   */
  rehearse(db: Database, plan: Plan, options: DiffOptions = {}): Promise<Rehearsal> {
    const { foreignKeys, ownSchemaFiles: schemaFiles } = this.declared;
    const { id: platform, reason: platformReason } = this.platform;
    const own: RehearseOptions = { strict: true, maxFindings: 0, sampleRows: 0, foreignKeys, platform, platformReason };
    // The framework's verdict matters only at the end of a way, where `driftOf` has it.
    return rehearsePlan(db, { ...plan, judge: undefined }, { ...own, schemaFiles, ...options });
  }
}
