import { openDatabase } from '../../engine/database';
import type { Host } from '../../engine/host';
import { isSqliteName, quoteName } from '../../engine/sql-text';
import { baseName, type DatabaseFiles, type TextFile } from '../../files/input-file';
import { Interpreter } from '../../source-code/interpreter/interpreter';
import { callsIn } from '../../source-code/walk';
import { tablesMadeBy } from '../declare-steps';
import type { DeclaredDatabase, Project } from '../project';
import { sqlStep } from '../sql-step';
import type { Step } from '../step';
import { planByVersion } from '../version-path';
import { callbacksIn } from './callbacks';
import { snapshotVersion } from './snapshot-version';
import { schemaStatements, type SchemaStatement } from './sq-files';
import { stripSqlDelight } from './strip-types';

const DRIVERS = /\b(AndroidSqliteDriver|NativeSqliteDriver|AndroidxSqliteDriver)\b/;
const OWN_SQLITE = /\b(RequerySQLiteOpenHelperFactory|SupportOpenHelperFactory|SupportFactory|BundledSQLiteDriver)\b/;
const KEYS_ON = /setForeignKeyConstraintsEnabled\(true\)|foreign_keys\s*=\s*(on|1|true)/i;

/** The source folder of one database: `sqldelight`, or another name directly under a source set. */
const rootOf = (path: string): string =>
  /^(.*?(^|\/)src\/[^/]+\/[^/]+)\//.exec(path)?.[1] ?? /^(.*?(^|\/)sqldelight)\//.exec(path)?.[1] ?? '';
const moduleOf = (root: string): string => root.replace(/(^|\/)src\/[^/]+\/[^/]+$|(^|\/)sqldelight$/, '');
const isInside = (path: string, folder: string): boolean => folder === '' || path.startsWith(`${folder}/`);

function creation(name: string, file: string, version: number, statements: SchemaStatement[]): Step {
  return {
    ...{ name, file, line: 1, from: 0, to: version },
    sql: statements.map(({ sql }) => sql).join(';\n'),
    run(connection) {
      for (const { sql, ...place } of statements) connection.run(sql, { file: place.file, line: place.line });
      connection.run(`PRAGMA user_version = ${version}`, { file, line: 1 });
    },
  };
}

/** A snapshot is a database of its own, with the rows that a fresh install starts with. */
function snapshotStep(files: DatabaseFiles, version: number, host: Host): Step {
  const place = { file: files.name, line: 1 };
  return {
    ...{ name: baseName(files.name), ...place, from: 0, to: version, sql: '' },
    async run(connection) {
      const db = await openDatabase(files, host);
      try {
        const own = db.catalog.tables.filter(({ kind, name }) => kind !== 'shadow' && !isSqliteName(name));
        for (const { sql } of own) connection.run(sql, place);
        for (const { name, columns } of own.filter(({ kind }) => kind === 'table')) {
          const stored = columns.filter(({ generated }) => !generated).map((column) => quoteName(column.name));
          const insert = `INSERT INTO ${quoteName(name)} (${stored.join()}) VALUES (${stored.map(() => '?').join()})`;
          for (const row of db.all(`SELECT ${stored.join()} FROM ${quoteName(name)}`))
            connection.run(insert, place, row);
        }
        for (const { sql } of own.flatMap(({ indexes, triggers }) => [...indexes, ...triggers]))
          if (sql) connection.run(sql, place);
        connection.run(`PRAGMA user_version = ${version}`, place);
      } finally {
        db.close();
      }
    },
  };
}

/** A version may have a file, callbacks, both, or neither, since SQLDelight passes over a number without a file. */
function stepFrom(from: number, parts: Step[], root: TextFile): Step {
  const { file, line } = parts[0] ?? { file: root.path, line: 1 };
  return {
    ...{ file, line, from, to: from + 1 },
    name: parts.map(({ name }) => name).join(' and ') || `version ${from} has no file`,
    sql: parts.map(({ sql }) => sql).join(';\n'),
    findings: parts.length === 1 ? parts[0]!.findings : [],
    unread: parts.find(({ unread }) => unread)?.unread,
    async run(connection) {
      for (const part of parts) await part.run(connection);
    },
  };
}

async function fileNamesIn({ program }: Project): Promise<string[]> {
  const interpreter = new Interpreter(program);
  return (await program.find('jvm', DRIVERS))
    .flatMap((module) => callsIn(module, 'AndroidSqliteDriver', 'NativeSqliteDriver'))
    .flatMap((site) =>
      site.node.args
        .filter(({ name = 'name' }) => name === 'name')
        .map(({ value }) => interpreter.valueAt(site, value)),
    )
    .filter((value) => typeof value === 'string');
}

/** Off, unless the app turns them on before the database is upgraded, which on iOS it may. */
function foreignKeysOf(drivers: string[]): 'on' | 'off' | undefined {
  if (drivers.some((text) => KEYS_ON.test(/\bfun onConfigure\b[^}]*/.exec(text)?.[0] ?? ''))) return 'on';
  return drivers.length === 0 || drivers.some((text) => /foreignKeyConstraints\s*=\s*true/.test(text))
    ? undefined
    : 'off';
}

async function declare(root: string, project: Project, callbacks: Step[], isOnly: boolean): Promise<DeclaredDatabase> {
  const { files, program, databases, host } = project;
  const own = files.filter(({ path }) => rootOf(path) === root);
  const schema = own.filter(({ path }) => /\.sq$/i.test(path));
  const numbered = own.flatMap((file) => {
    const from = Number(/(\d+)[^/\d]*\.sqm$/i.exec(file.path)?.[1] ?? NaN);
    return from >= 0
      ? sqlStep({ ...file, text: stripSqlDelight(file.text) }, { name: baseName(file.path), from, to: from + 1 })
      : [];
  });
  const statements = schemaStatements(schema);
  const version = Math.max(1, ...numbered.map(({ to }) => to!));
  const first = Math.min(version, ...numbered.map(({ from }) => from!));
  const isDense = version - first <= 4 * numbered.length;
  const starts = isDense
    ? Array.from({ length: version - first }, (_, at) => first + at)
    : numbered.map(({ from }) => from!).sort((a, b) => a - b);
  const mark = schema[0] ?? own.find(({ path }) => /\.sqm$/i.test(path))!;
  const steps = starts.map((from, at) => ({
    ...stepFrom(
      from,
      [...numbered, ...callbacks].filter((step) => (step.from ?? from) === from),
      mark,
    ),
    from: isDense || at === 0 ? from : starts[at - 1]! + 1,
  }));
  const numbersOf = (path: string): number[] => {
    const number = Number(/(?:^|\/)(\d+)\.db$/.exec(path)?.[1] ?? NaN);
    return number >= 0 && isInside(path, isOnly ? moduleOf(root) : root) ? [number] : [];
  };
  const snapshots = new Map(
    databases.flatMap((file) => numbersOf(file.name).map((it) => [it, snapshotStep(file, it, host)] as const)),
  );
  // Under `deriveSchemaFromMigrations` the files hold no table, and a fresh install runs every migration.
  const isDerived = !statements.some(({ sql }) => tablesMadeBy(sql).length > 0);
  if (isDerived && first > 0) snapshots.set(first, creation('an empty database', mark.path, first, []));
  const gradle = files.find(({ path }) => path.replace(/\/?build\.gradle(\.kts)?$/, '\0') === `${moduleOf(root)}\0`);
  const named = /\bdatabases\s*\{\s*(?:(?:create|register)\(\s*["'](\w+)["']|(\w+)\s*\{)|\bdatabase\(\s*"(\w+)"/.exec(
    gradle?.text ?? '',
  );
  const drivers = program.pathsOf('jvm', DRIVERS).map((path) => program.textOf(path)!);
  const bundled = drivers.map((text) => OWN_SQLITE.exec(text)?.[1]).find(Boolean);
  const oldest = Math.min(...snapshots.keys(), isDerived ? 0 : Infinity);
  return {
    name: (isOnly && named?.slice(1).find(Boolean)) || root || 'Database',
    ...{ framework: 'sqldelight', file: mark.path, line: 1, version, steps, snapshots },
    damagedExports: new Map(project.misnamed?.flatMap((path) => numbersOf(path).map((it) => [it, path] as const))),
    fileNames: isOnly ? await fileNamesIn(project) : [],
    tables: [...statements, ...numbered].flatMap(({ sql }) => tablesMadeBy(sql)),
    install: isDerived ? undefined : creation('the .sq files', mark.path, version, statements),
    schemaFiles: [...schema, { path: `${root}/version`, text: JSON.stringify({ sqlDelightVersion: version }) }],
    platform: bundled === undefined ? undefined : { id: 'bundled', reason: `the app opens it through ${bundled}` },
    notes:
      oldest > first && steps.length > 0
        ? [
            `To build version ${first}, set schemaOutputDirectory, and run the task generate…Schema at that version's commit.`,
          ]
        : [],
    versionOf: (db) => snapshotVersion(db) ?? db.catalog.userVersion,
    plan: (upgrade) => ({
      ...planByVersion(upgrade),
      findings: [],
      transaction: 'all',
      nestsTransactions: true,
      foreignKeys: foreignKeysOf(drivers),
    }),
  };
}

export async function findSqlDelight(project: Project): Promise<DeclaredDatabase[]> {
  const roots = [...new Set(project.files.filter(({ path }) => /\.sqm?$/i.test(path)).map(({ path }) => rootOf(path)))];
  const callbacks = await callbacksIn(project.program);
  const isOf = (root: string, { file }: Step): boolean =>
    isInside(file, moduleOf(root)) || !roots.some((other) => isInside(file, moduleOf(other)));
  return Promise.all(
    roots.map((root) =>
      declare(
        root,
        project,
        callbacks.filter((step) => isOf(root, step)),
        roots.length === 1,
      ),
    ),
  );
}
