import type { Cell } from '../../engine/cell';
import { sqlLiteral } from '../../engine/sql-text';
import type { TextFile } from '../../files/input-file';
import type { SchemaFile } from '../../schema/source';
import { callOf } from '../../source-code/interpreter/calls';
import { Interpreter } from '../../source-code/interpreter/interpreter';
import { Scope } from '../../source-code/interpreter/scope';
import type { ClassNode, Module } from '../../source-code/syntax';
import { type Call, Unknown, type Value } from '../../source-code/values';
import { type Site, sitesIn } from '../../source-code/walk';
import type { DeclaredDatabase, Project } from '../project';
import { EXEC_SQL, runFirstStatement } from '../sql-step';
import type { StepConnection } from '../step';
import { fileNamesIn, openingFiles, optionOf, platformOf, runsOnSqflite, setsUpForeignKeys } from './configuration';
import { driftLibrary, provideGenerated, readSchema, type Schema } from './database-class';
import { tablesOf } from './entities';
import type { DriftExport } from './export-file';
import { damagedExports, exportFolders, folderOf, readExports, snapshotOf } from './exports';
import type { SourceRules } from './formats';
import { Driver } from './runtime/driver';
import { sqlOrUnknown } from './runtime/generated';
import { readStrategy } from './steps';

const ASK_FOR_EXPORTS =
  'It has no exports, so its old versions cannot be built. "dart run drift_dev make-migrations" writes one for each version.';

const runFirst = (connection: StepConnection, sql: string, values: Cell[], { place }: Call): void =>
  runFirstStatement(connection, { ...EXEC_SQL, caller: 'drift_sqflite' }, sql, () => place, values);

function completed({ entities, missing }: Schema, current: DriftExport | undefined): Schema {
  if (!current) return { entities, missing };
  const others = current.entities.filter(({ name }) => !entities.some((entity) => entity.name === name));
  return { entities: missing ? [...entities, ...others] : entities };
}

function rulesFile(path: string, { entities }: Schema, version: number, datesAsText: boolean): TextFile {
  const tables = tablesOf(entities).map(({ name, columns }) => ({
    name,
    columns: columns.filter(({ unread }) => !unread),
  }));
  const rules: SourceRules = { driftSourceVersion: version, datesAsText, tables };
  const keys = [...Object.keys(rules), 'name', 'columns', 'type', 'isNullable', 'minLength', 'maxLength', 'constants'];
  return { path: `${path}.json`, text: JSON.stringify(rules, keys) };
}

function declare(site: Site<ClassNode>, project: Project, folders: SchemaFile[][], isAlone: boolean): DeclaredDatabase {
  const [{ program }, { name, at }, notes] = [project, site.node, [] as string[]];
  const datesAsText = optionOf('store_date_time_values_as_text', at.file, project) === 'true';
  const driver = new Driver(datesAsText, runsOnSqflite(program) ? runFirst : undefined);
  const interpreter = new Interpreter(program, driftLibrary(driver));
  const follow = (start: Value, names: string[]): Value =>
    interpreter.leniently(() => names.reduce((value, member) => interpreter.member(value, member, at), start));
  function constant(code: string): string | undefined {
    const value = interpreter.valueOfName('$default', program.fragment(at.file, `final $default = ${code};`), at);
    const call = callOf(interpreter, { args: [] }, new Scope(site.module), at);
    const sql = sqlOrUnknown(() => sqlLiteral(driver.toCell(value, call)));
    return typeof sql === 'string' ? sql : undefined;
  }

  const naming = optionOf('case_from_dart_to_sql', at.file, project) ?? 'snake_case';
  const declared: Schema =
    naming === 'snake_case'
      ? readSchema(site, interpreter, driver)
      : { entities: [], missing: new Unknown(at, `Without an export of this version, naming in ${naming}`) };
  const files =
    isAlone && folders.length === 1
      ? folders[0]!
      : folderOf(
          tablesOf(declared.entities).map((it) => it.name),
          folders,
        );
  const exports = readExports(files, notes, constant);
  const given = follow(interpreter.instanceAt(site), ['schemaVersion']);
  const version = typeof given === 'bigint' ? Number(given) : (exports.at(-1)?.version ?? 2);
  const schema = completed(
    declared,
    exports.find((each) => each.version === version),
  );
  const migrator = provideGenerated(site, interpreter, driver, schema, exports);
  const value =
    typeof given === 'bigint'
      ? follow(interpreter.instanceAt(site), ['migration'])
      : new Unknown(at, 'The schemaVersion');
  const { steps, install, plan } = readStrategy({ interpreter, driver, migrator, value, version, at });
  const opening = openingFiles(at.file, program);
  const foreignKeys = opening.some((path) => /\bsetup:/.test(program.textOf(path)!) && setsUpForeignKeys(path, program))
    ? 'on'
    : 'off';
  return {
    ...{ name, framework: 'drift', ...at, version, steps, install },
    fileNames: opening.flatMap((path) => fileNamesIn(program.textOf(path)!)),
    tables: [...new Set([schema, ...exports].flatMap(({ entities }) => tablesOf(entities).map((table) => table.name)))],
    damagedExports: damagedExports(project, files, exports),
    snapshots: new Map(exports.map((each) => [each.version!, snapshotOf(each)])),
    exportsOmitCode: true,
    schemaFiles: [...files, ...(typeof given === 'bigint' ? [rulesFile(at.file, schema, version, datesAsText)] : [])],
    platform: platformOf(program),
    notes: exports.length === 0 && version > 1 ? [...notes, ASK_FOR_EXPORTS] : notes,
    // drift opens no transaction around a migration.
    plan: (upgrade) => ({ ...plan(upgrade), transaction: 'none', foreignKeys }),
  };
}

export function findDatabases(project: Project, modules: Module[]): DeclaredDatabase[] {
  const sites = modules.flatMap((module) =>
    sitesIn(
      module,
      (node): node is ClassNode =>
        node.kind === 'class' && !!node.annotations?.some(({ name }) => name === 'DriftDatabase'),
    ),
  );
  const folders = exportFolders(project);
  return sites.map((site) => declare(site, project, folders, sites.length === 1));
}
