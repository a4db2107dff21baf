import { baseName } from '../../files/input-file';
import { Interpreter } from '../../source-code/interpreter/interpreter';
import { classIn, scopeAt } from '../../source-code/interpreter/sites';
import type { Module } from '../../source-code/syntax';
import { Native, Unknown, type Value } from '../../source-code/values';
import { ANDROID } from '../android-api/externals';
import type { DeclaredDatabase, Project } from '../project';
import { autoMigrations } from './auto-migration/steps';
import { type Builder, BuilderSearch, type Setting } from './builders';
import { type DatabaseClass, databaseClasses } from './database-class';
import { entityRulesOf } from './entities/read-entities';
import { isFallback, withFallback } from './fallback';
import { installOf, snapshotOf } from './install';
import { storedIdentityHash } from './match';
import { migration, registeredSteps, stepsInDoubt, withoutOverridden } from './migrations';
import { upgradeRoom } from './plan';

/** The drivers and factories that bring a SQLite of their own: androidx's, SQLCipher's two, and requery's. */
const BUNDLING = [
  'BundledSQLiteDriver',
  'SupportFactory',
  'SupportOpenHelperFactory',
  'RequerySQLiteOpenHelperFactory',
];

function externalsWith({ databaseBuilder }: BuilderSearch): Record<string, Value> {
  const ignored = (): null => null;
  const callback = (): Native => new Native('Callback', { onCreate: ignored, onOpen: ignored });
  return {
    ...ANDROID,
    ...Object.fromEntries([...BUNDLING, 'AndroidSQLiteDriver'].map((name) => [name, () => new Native(name, {})])),
    Room: new Native('Room', { databaseBuilder }),
    RoomDatabase: new Native('RoomDatabase', { '()': () => new Native('RoomDatabase', {}), Callback: callback }),
    Callback: callback,
    databaseBuilder,
    Migration: migration,
    // Apps pass these where Android's own constants belong, which mean something else by the same numbers.
    OnConflictStrategy: new Native('OnConflictStrategy', {
      NONE: 0n,
      REPLACE: 1n,
      ROLLBACK: 2n,
      ABORT: 3n,
      FAIL: 4n,
      IGNORE: 5n,
    }),
  };
}

function notesOn({ site, exports, version }: DatabaseClass, current: number, settings: Setting[]): string[] {
  const notes = settings.flatMap((setting) => {
    const { method, args, place, isConditional } = setting;
    const where = `${method} at ${baseName(place.file)}:${place.line}`;
    if (isConditional)
      return `${where} is under a condition that cannot be decided here, and is taken ${isFallback(setting) ? 'not ' : ''}to apply.`;
    if (isFallback(setting)) return `${where} lets Room drop every table where a migration is missing.`;
    const source = typeof args[0] === 'string' ? ` ${args[0]}` : '';
    return method.startsWith('createFrom')
      ? `A fresh install starts from the pre-packaged file${source}, by ${where}.`
      : [];
  });
  if (version === undefined)
    notes.push(
      `The version of ${site.node.name} cannot be evaluated, so the highest that is mentioned, ${current}, is taken.`,
    );
  if (!exports.some((it) => it.version === current))
    notes.push(
      `${site.node.name} has no export of version ${current}. Set exportSchema = true and Room's schemaDirectory, build, and keep the files.`,
    );
  return notes;
}

async function declare(found: DatabaseClass, builders: Builder[], interpreter: Interpreter): Promise<DeclaredDatabase> {
  const { site, exports, exportFiles } = found;
  const { name, at } = site.node;
  // An app may also open it elsewhere, as to look into a backup. The one that it runs on knows the most migrations.
  const [
    { settings = [], steps: written = [], doubt = undefined } = { doubt: new Unknown(at, `Where ${name} is built`) },
  ] = builders
    .map(({ settings }) => ({ settings, ...registeredSteps(interpreter, settings) }))
    .sort((a, b) => b.steps.length - a.steps.length || Number(!!b.doubt) - Number(!!a.doubt));
  const type = classIn(interpreter, site.node, scopeAt(interpreter, site));
  // A hand-written migration takes the place of an automatic one.
  const known = withoutOverridden([...autoMigrations(interpreter, type, exports), ...written]);
  const exported = exports.map((it) => it.version);
  const version = found.version ?? Math.max(1, ...exported, ...known.map(({ to }) => to!));
  const steps = withoutOverridden([...known, ...(doubt ? stepsInDoubt(known, exported, version, doubt) : [])]);
  const current = exports.find((it) => it.version === version);
  const snapshots = new Map(exports.toReversed().map((it) => [it.version, snapshotOf(it)]));
  const driver = settings
    .flatMap(({ args }) => args)
    .find((it): it is Native => it instanceof Native && BUNDLING.includes(it.type));
  return {
    ...at,
    name,
    framework: 'room',
    fileNames: [
      ...new Set(builders.flatMap(({ fileName }) => (typeof fileName === 'string' ? baseName(fileName) : []))),
    ],
    tables: [...new Set(exports.flatMap(({ entities }) => entities.map(({ table }) => table)))],
    version,
    steps,
    snapshots,
    damagedExports: new Map(
      exportFiles
        .filter(({ path }) => !exports.some((it) => it.path === path))
        .map(({ path }) => [parseInt(baseName(path)), path]),
    ),
    exportsOmitCode: true,
    install: snapshots.has(version) ? installOf(snapshots.get(version)!, interpreter, settings) : undefined,
    schemaFiles: [...exportFiles, ...(current ? await entityRulesOf(interpreter, type, current) : [])],
    platform: driver && { id: 'bundled', reason: `${name} is opened with ${driver.type}` },
    notes: notesOn(found, version, settings),
    recognises(db) {
      if (exports.some(({ identityHash }) => identityHash === storedIdentityHash(db))) return true;
      return undefined;
    },
    plan(given) {
      const upgrade = { ...given, target: given.target ?? version };
      const plan = withFallback(upgradeRoom(upgrade), upgrade, settings, exports);
      return { ...plan, nestsTransactions: driver?.type !== 'BundledSQLiteDriver' };
    },
  };
}

export async function findRoom(project: Project, modules: Module[]): Promise<DeclaredDatabase[]> {
  const search = new BuilderSearch();
  const interpreter = new Interpreter(project.program, externalsWith(search));
  const classes = databaseClasses(modules, project, interpreter);
  if (classes.length === 0) return [];
  const builders = search.find(
    interpreter,
    classes.map(({ site }) => site.node),
  );
  return Promise.all(
    classes.map((found) => {
      const isIts = ({ type }: Builder): boolean => (type ? type === found.site.node : classes.length === 1);
      return declare(found, builders.filter(isIts), interpreter);
    }),
  );
}
