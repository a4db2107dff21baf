// A project's exports, and the snapshots that they make.
import { RowlensError } from '../../errors';
import { parseSchemaFiles } from '../../schema/schema-file';
import type { SchemaFile } from '../../schema/source';
import { NotUnderstood } from '../../source-code/values';
import type { Project } from '../project';
import { type Step, UnreadStep, unreadStep } from '../step';
import { createSql, tablesOf } from './entities';
import type { DefaultContext } from './export-default';
import { type DriftExport, readExport } from './export-file';
import { isExport, versionOfExport } from './formats';

/** Each folder holds the exports of one database. */
export function exportFolders({ files }: Project): SchemaFile[][] {
  const candidates = files.filter(
    ({ path, text }) => versionOfExport(path) !== undefined && text.includes('schema entities for'),
  );
  const folders = new Map<string, SchemaFile[]>();
  for (const file of parseSchemaFiles(candidates).filter(({ json }) => isExport(json))) {
    const folder = file.path.replace(/[^/]*$/, '');
    folders.set(folder, [...(folders.get(folder) ?? []), file]);
  }
  return [...folders.values()].map((folder) =>
    folder.sort((a, b) => versionOfExport(a.path)! - versionOfExport(b.path)!),
  );
}

/** One that is not usable is left out, with a note. */
export function readExports(
  files: SchemaFile[],
  notes: string[],
  constant?: DefaultContext['constant'],
): DriftExport[] {
  return files.flatMap((file) => {
    try {
      return readExport(file, constant);
    } catch (error) {
      if (!(error instanceof RowlensError)) throw error;
      notes.push(error.message);
      return [];
    }
  });
}

/** The files beside these that are named as exports, and that gave none. */
export function damagedExports({ files }: Project, folder: SchemaFile[], usable: DriftExport[]): Map<number, string> {
  const stemOf = (path: string): string => path.replace(/\d+\.json$/, '');
  const stems = new Set(folder.map(({ path }) => stemOf(path)));
  const damaged = files.filter(({ path }) => stems.has(stemOf(path)) && !usable.some((it) => it.path === path));
  return new Map(damaged.map(({ path }) => [versionOfExport(path)!, path]));
}

/** The folder whose newest export has most of these tables. */
export function folderOf(tables: string[], folders: SchemaFile[][]): SchemaFile[] {
  const fits = folders.map((folder) => {
    const exported = tablesOf(readExports(folder.slice(-1), []).flatMap(({ entities }) => entities));
    return exported.filter(({ name }) => tables.includes(name)).length / Math.max(1, exported.length, tables.length);
  });
  return folders.find((_, at) => fits[at]! > 0 && fits[at] === Math.max(...fits)) ?? [];
}

export function snapshotOf({ path, version, entities, datesAsText }: DriftExport): Step {
  const label = { name: path, from: 0, to: version };
  try {
    const statements = [
      ...entities.map((entity) => createSql(entity, datesAsText)),
      `PRAGMA user_version = ${version}`,
    ];
    const place = { file: path, line: 1 };
    return {
      ...label,
      ...place,
      sql: statements.join(';\n'),
      run: (connection) => statements.forEach((sql) => connection.run(sql, place)),
    };
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    const reason = `${error.message}, so version ${version} cannot be built. Export that version again with a newer drift_dev`;
    return unreadStep({ ...label, ...error.place }, new UnreadStep(error.place, reason));
  }
}
