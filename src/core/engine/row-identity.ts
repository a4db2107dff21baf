import type { Finding, KeyValue } from '../finding';
import { toBase64 } from './bytes-text';
import type { Table } from './catalog-types';
import { type Cell, isInvalidText } from './cell';
import type { RowCursor, RowRef } from './row-cursor';
import { quoteName } from './sql-text';

type Row = Pick<RowCursor, 'rowid' | 'cell'>;

export function keyValueOf(cell: Cell): KeyValue {
  if (typeof cell === 'bigint') return Number.isSafeInteger(Number(cell)) ? Number(cell) : { int: String(cell) };
  if (cell === null || typeof cell !== 'object') return cell;
  return isInvalidText(cell) ? { base64: toBase64(cell.invalidText), text: true } : { base64: toBase64(cell) };
}

function keyCells(table: Table, row: Row): Cell[] {
  return table.primaryKey.map((name) => row.cell(table.columns.findIndex((column) => column.name === name)));
}

/** Undefined for a row that nothing identifies, as in a view. */
export function rowRefOf(row: Row, table: Table): RowRef | undefined {
  return row.rowid() ?? (table.primaryKey.length > 0 ? keyCells(table, row) : undefined);
}

export interface RowFilter {
  where: string;
  parameters: Cell[];
}

/** The condition that finds a row again. */
export function rowWhere(table: Table, ref: RowRef): RowFilter {
  if (typeof ref === 'bigint') return { where: `${table.rowidSql} = ?`, parameters: [ref] };
  return { where: table.primaryKey.map((name) => `${quoteName(name)} IS ?`).join(' AND '), parameters: ref };
}

const ROWIDS_AT_ONCE = 2000;

/** Conditions that between them select these rows: few, since preparing a statement costs more than finding a row. */
export function rowsWhere(table: Table, refs: readonly RowRef[]): RowFilter[] {
  if (refs.length === 1 || !refs.every((ref) => typeof ref === 'bigint'))
    return refs.map((ref) => rowWhere(table, ref));
  return Array.from({ length: Math.ceil(refs.length / ROWIDS_AT_ONCE) }, (_, at) => ({
    where: `${table.rowidSql} IN (${refs.slice(at * ROWIDS_AT_ONCE, (at + 1) * ROWIDS_AT_ONCE).join()})`,
    parameters: [],
  }));
}

/** The fields by which a finding names its row. */
export function rowIdentity(table: Table, row: Row): Pick<Finding, 'rowid' | 'key'> {
  const rowid = row.rowid();
  const key = keyCells(table, row).map((cell, position) => [table.primaryKey[position]!, keyValueOf(cell)] as const);
  return {
    ...(rowid !== undefined && { rowid: String(rowid) }),
    ...(key.length > 0 && { key: Object.fromEntries(key) }),
  };
}
