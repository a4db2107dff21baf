import type { Host } from '../engine/host';
import type { DatabaseFiles, TextFile } from '../files/input-file';
import { isSchemaOrMigration } from '../frameworks/manifests';
import type { DeclaredDatabase, Project } from '../frameworks/project';
import type { Step } from '../frameworks/step';
import { declareSteps } from '../frameworks/declare-steps';
import { FRAMEWORKS } from '../frameworks/registry';
import { nearestName } from '../nearest-name';
import { parsePlatform } from '../platforms/platform';
import { platformOfBuild } from './build-files';
import { badConfig, type Config, type DatabaseConfig } from './config';
import { CONFIG_FILE } from './paths';
import type { ProjectFiles } from './project-files';
import { type CommandRunner, withSuppliedSteps } from './supplied-steps';

/** A declared database, with the build files and the configuration applied. */
export interface AppDatabase extends DeclaredDatabase {
  /** Where the configuration says how the app has them. */
  foreignKeys?: 'on' | 'off';
  fixtures: DatabaseFiles[];
  /** Those of `schemaFiles` that the configuration names. */
  ownSchemaFiles: TextFile[];
}

/** Where today's code makes a new database, a step from 0 can only say how an old release made it. */
function withFirstVersions(database: DeclaredDatabase, steps: Step[]): DeclaredDatabase {
  const { install, snapshots, version } = database;
  const firsts = steps.filter(
    (step) => install && step.from === 0 && step.to! < version && !database.steps.includes(step),
  );
  return {
    ...database,
    steps: steps.filter((step) => !firsts.includes(step)),
    snapshots: new Map([...snapshots, ...firsts.map((step) => [step.to!, step] as const)]),
  };
}

export interface App {
  name: string;
  databases: AppDatabase[];
}

export async function declaredDatabases(project: Project): Promise<DeclaredDatabase[]> {
  const found: DeclaredDatabase[] = [];
  for (const framework of FRAMEWORKS) {
    // SQL files that one framework runs are no database of their own to a later one.
    const taken = new Set(
      found.flatMap(({ steps }) => steps.map(({ file }) => file)).filter((file) => /\.sql$/i.test(file)),
    );
    const declared = (await framework.find?.(project)) ?? [];
    found.push(...declared.filter(({ steps }) => !steps.some(({ file }) => taken.has(file))));
  }
  const isShared = ({ name }: DeclaredDatabase): boolean => found.filter((other) => other.name === name).length > 1;
  return found.map((database) =>
    isShared(database) ? { ...database, name: `${database.name} (${database.file})` } : database,
  );
}

/** One that only the configuration knows. */
const configured = (name: string): DeclaredDatabase =>
  declareSteps({ name, framework: 'sql', file: CONFIG_FILE, line: 1 }, []);

function withConfigured(found: DeclaredDatabase[], config: Config): DeclaredDatabase[] {
  const hasSteps = ({ migrations, steps }: DatabaseConfig): boolean => (migrations ?? steps) !== undefined;
  const names = found.map(({ name }) => name);
  const added = Object.entries(config.databases ?? {}).flatMap(([name, own]) => {
    if (names.includes(name) || own.ignore) return [];
    if (own.migrations !== undefined || (found.length === 0 && own.steps)) return configured(name);
    const nearest = nearestName(name, names);
    throw badConfig(
      `the project declares no database ${name}. ${nearest ? `Did you mean ${nearest}?` : `It has: ${names.join(', ') || 'none'}.`}`,
    );
  });
  const all = [...found, ...added].filter(({ name }) => !config.databases?.[name]?.ignore);
  if (hasSteps(config) && all.filter(({ migratesItself }) => !migratesItself).length > 1)
    throw badConfig(
      `the project has several databases, so put each one's steps under its name in "databases": ${names.join(', ')}.`,
    );
  return all.length === 0 && hasSteps(config) ? [configured('database')] : all;
}

/** What an app's folder says of its databases. */
export async function readApp(files: ProjectFiles, host: Host, runner?: CommandRunner): Promise<App> {
  const project = files.read(host);
  const databases = withConfigured(await declaredDatabases(project), files.config).map((database): AppDatabase => {
    const config = { ...files.config, ...files.config.databases?.[database.name] };
    const { file, platform, foreignKeys, fixtures = [], schemas = [] } = config;
    const steps = database.migratesItself ? [] : withSuppliedSteps(database.steps, config, files, runner);
    const ownSchemaFiles = schemas.flatMap((path) => files.textsAt(path, isSchemaOrMigration));
    const isSupplied = database.file === CONFIG_FILE;
    return {
      ...(isSupplied ? declareSteps(database, steps) : withFirstVersions(database, steps)),
      fileNames: file === undefined ? database.fileNames : [file],
      platform:
        platform === undefined
          ? (database.platform ?? platformOfBuild(project.files, database.file))
          : { id: parsePlatform(platform).id, reason: `${CONFIG_FILE} says so` },
      foreignKeys: typeof foreignKeys === 'boolean' ? (foreignKeys ? 'on' : 'off') : foreignKeys,
      fixtures: fixtures.flatMap((path) => files.databasesAt(path)),
      schemaFiles: [...database.schemaFiles, ...ownSchemaFiles],
      ownSchemaFiles,
    };
  });
  return { name: files.name, databases };
}
