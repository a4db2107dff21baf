import type { Database } from '../engine/database';
import type { Host } from '../engine/host';
import type { DatabaseFiles, TextFile } from '../files/input-file';
import type { Place } from '../finding';
import type { Program } from '../source-code/program';
import type { Plan, Upgrade } from './migration-plan';
import type { Step } from './step';

/** An app's source tree, without build output, dependencies and tests. Paths are relative, with forward slashes. */
export interface Project {
  /** Source code, JSON, SQL, build files, and whatever else a framework's manifest names. */
  files: TextFile[];
  /** Snapshots and pre-packaged databases. */
  databases: DatabaseFiles[];
  /** The paths of files that have a database's name and hold none. */
  misnamed?: string[];
  program: Program;
  host: Host;
}

/** A database as a project declares it, at the place where it does. */
export interface DeclaredDatabase extends Place {
  /** Its class, or else its file or folder. */
  name: string;
  framework: string;
  /** What the app calls its file, where that can be known. */
  fileNames: string[];
  /** The tables of any of its versions, by which a given database is matched. */
  tables: string[];
  /** What the app migrates to. Where the framework keeps a list, the number of its migrations. */
  version: number;
  /** Those that the app has registered, each with `from` and `to`. One that cannot be read says so. */
  steps: Step[];
  /** Steps that make a version in an empty file from an export, with `user_version` and the framework's bookkeeping. */
  snapshots: Map<number, Step>;
  /** The files that should hold a version's export and do not, by version. */
  damagedExports?: Map<number, string>;
  /** Set where snapshots hold what is declared, and not the indexes or triggers that an install adds in code. */
  exportsOmitCode?: boolean;
  /** Makes a fresh install in an empty file, where that is not done by running the steps from version 0. */
  install?: Step;
  /** For a check, as under `--schema`. Rules from source code go in as a file that only this framework claims. */
  schemaFiles: TextFile[];
  /** As `--platform`, where a driver brings its own SQLite. Otherwise the build files decide. */
  platform?: { id: string; reason: string };
  /** Sentences on what was found, and on what to export where old versions cannot be built. */
  notes: string[];
  /** Set where it has no steps by its nature: what to do instead of rehearsing. */
  migratesItself?: string;
  /** Whether a database bears this framework's own marks of it, such as an identity hash. Default: it may. */
  recognises?(db: Database): boolean | undefined;
  /** Default: `user_version`. */
  versionOf?(db: Database): number;
  /** How the app takes a database along `upgrade.steps`, which are its own but for those that the user has supplied. */
  plan(upgrade: Upgrade): Plan | Promise<Plan>;
}

export const versionIn = (db: Database, declared: DeclaredDatabase): number =>
  declared.versionOf?.(db) ?? db.catalog.userVersion;
