import type { Table } from '../../engine/catalog-types';
import { contentOf } from '../../engine/ddl';
import type { Cell } from '../../engine/cell';
import type { Database } from '../../engine/database';
import { isSqliteName, sqlLiteral } from '../../engine/sql-text';
import { tokenize } from '../../engine/sql-tokens';
import { finishingSql, insertSql, rowidName } from './fill';
import type { GeneratedRow } from './generated-row';
import { storedRows } from './stored-rows';
import { rebuildSql } from './search-indexes';

/** Keeps each INSERT on one line. */
function literal(cell: Cell): string {
  const sql = sqlLiteral(cell);
  return typeof cell === 'string' ? sql.replace(/[\n\r]/g, (end) => `' || char(${end.charCodeAt(0)}) || '`) : sql;
}

/** SQLite keeps a comment at the end of a definition, which would swallow the semicolon. */
function withoutLastComment(sql: string): string {
  return sql.slice(0, tokenize(sql).at(-1)?.end);
}

function inserts(db: Database, rows: GeneratedRow[]): string[] {
  const rowids = new Map<string, string | undefined>();
  return rows.map((row) => {
    if (!rowids.has(row.table)) rowids.set(row.table, rowidName(db, row));
    return insertSql(row, rowids.get(row.table), literal);
  });
}

function heldRows(db: Database, tables: Table[]): string[] {
  const rows = new Map(tables.map((table) => [table, storedRows(db, table)]));
  const hasRows = (name: string): boolean => Boolean(rows.get(db.table(name)!)?.length);
  const indexes = tables.filter((table) => hasRows(contentOf(table) ?? ''));
  return [...inserts(db, [...rows.values()].flat()), ...indexes.map(({ name }) => rebuildSql(name))];
}

function sequences(db: Database, tables: Table[], hasInserted: boolean): string[] {
  if (!db.table('sqlite_sequence') || !tables.some(({ sql }) => /\bAUTOINCREMENT\b/i.test(sql))) return [];
  const rows = db.all('SELECT name, seq FROM sqlite_sequence');
  return [
    ...(hasInserted ? ['DELETE FROM sqlite_sequence'] : []),
    ...rows.map((row) => `INSERT INTO sqlite_sequence (name, seq) VALUES (${row.map(literal).join(', ')})`),
  ];
}

/** SQL that makes `filledWith(db, rows)` of an empty file. */
export function scriptOf(db: Database, rows: GeneratedRow[]): string {
  const { userVersion, applicationId, encoding } = db.catalog;
  const tables = db.catalog.tables.filter(({ name, kind }) => kind !== 'shadow' && !isSqliteName(name));
  const held = heldRows(db, tables);
  const triggers = db.all("SELECT sql FROM sqlite_schema WHERE type = 'trigger'").map(([sql]) => sql as string);
  const statements = [
    ...(encoding === 'UTF-8' ? [] : [`PRAGMA encoding = '${encoding}'`]),
    'PRAGMA foreign_keys = OFF',
    ...tables.flatMap(({ sql, indexes }) => [sql, ...indexes.flatMap((index) => index.sql ?? [])]),
    // The triggers have already done their work on these rows.
    ...held,
    ...sequences(db, tables, held.length > 0),
    ...triggers,
    ...(applicationId === 0 ? [] : [`PRAGMA application_id = ${applicationId}`]),
    `PRAGMA user_version = ${userVersion}`,
    ...inserts(db, rows),
    ...finishingSql(db, rows),
  ];
  return statements.map((sql) => `${withoutLastComment(sql)};\n`).join('');
}
