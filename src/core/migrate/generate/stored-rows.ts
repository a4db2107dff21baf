import type { Column, Table } from '../../engine/catalog-types';
import { contentOf } from '../../engine/ddl';
import type { Queryable } from '../../engine/queryable';
import { quoteName } from '../../engine/sql-text';
import type { GeneratedRow } from './generated-row';

const MODULES_WITH_ROWS = ['fts3', 'fts4', 'fts5', 'rtree', 'rtree_i32'];

/** Whether rows can be put in a table, and read from it again. */
export function holdsRows(table: Table): boolean {
  if (table.unreadable !== undefined) return false;
  return table.kind === 'table' || (MODULES_WITH_ROWS.includes(table.module ?? '') && contentOf(table) === undefined);
}

export const writtenColumns = (table: Table): Column[] => table.columns.filter(({ generated }) => !generated);

/** An R*Tree's first column is its rowid, though no pragma says so. */
export const hasRowid = (table: Table): boolean => table.rowidSql !== undefined && !table.module?.startsWith('rtree');

export function storedRows(db: Queryable, table: Table): GeneratedRow[] {
  if (!holdsRows(table)) return [];
  const names = writtenColumns(table).map(({ name }) => name);
  const rowid = hasRowid(table) ? table.rowidSql : 'NULL';
  return db.all(`SELECT ${rowid}, ${names.map(quoteName).join()} FROM ${quoteName(table.name)}`).map((row) => ({
    table: table.name,
    cells: new Map(names.map((name, at) => [name, row[at + 1]!])),
    rowid: (row[0] as bigint | null) ?? undefined,
    parents: [],
  }));
}
