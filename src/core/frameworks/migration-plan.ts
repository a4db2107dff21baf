import type { Database } from '../engine/database';
import type { Queryable } from '../engine/queryable';
import type { TextFile } from '../files/input-file';
import type { Finding } from '../finding';
import type { Step } from './step';

export const TURNS_KEYS_ON = /pragma\s+foreign_keys\s*=\s*['"]?(on|1|true|yes)/i;

export interface MigrationFiles {
  files: TextFile[];
  /** One file always runs. Files without numbers run in the order of a list, but a folder has no order. */
  from: 'file' | 'folder' | 'list';
}

export interface PlanRequest extends MigrationFiles {
  db: Database;
  schemaFiles: TextFile[];
  /** The version that the database is at, where the user has said. */
  version?: number;
}

/** All of an app's steps, wherever they come from, and the way that a database has to go. */
export interface Upgrade {
  db: Database;
  steps: Step[];
  from: number;
  /** Default: as far as the steps and the framework's schemas go. */
  target?: number;
  schemaFiles: TextFile[];
}

export interface PlannedMigration {
  name: string;
  /** Absent for one that does not run. */
  step?: Step;
  /** Why it runs, or does not. */
  reason: string;
  /** What its framework runs afterwards to record it. */
  record?: string;
}

/** Whether a framework would open a database that has just been migrated. */
export interface FrameworkVerdict {
  framework: string;
  version: number;
  accepted: boolean;
  message: string;
}

/** What a framework would do to one database at the app's next start. */
export interface Plan {
  /** What it runs first, outside any transaction. */
  prepare?: string[];
  /** What it runs before the first step, in that step's transaction. */
  begin?: string[];
  migrations: PlannedMigration[];
  findings?: Finding[];
  /** Set where the framework decides this, and not the app. */
  foreignKeys?: 'on' | 'off';
  transaction?: 'all' | 'each' | 'none';
  /** A BEGIN within its transaction only counts a level, as on Android, where SQLite would refuse it. */
  nestsTransactions?: boolean;
  /** Set where it would refuse the database without running anything. */
  refusal?: FrameworkVerdict;
  /** What it runs once every step has run, given the database as they left it. */
  finish?(migrated: Queryable): string[];
  judge?(result: Database): FrameworkVerdict | undefined;
}
