import type { Table } from '../catalog-types';
import type { Database } from '../database';
import type { RowCursor, RowRef } from '../row-cursor';
import { rowRefOf } from '../row-identity';
import { SqlCursor } from '../sql-cursor';
import { columnSql, quoteName } from '../sql-text';
import { contains, filterSql } from './filter';
import { type RowSet, rowSetTest } from './row-set';

/** Some of a table's rows, in some order. */
export interface TableQuery {
  sort: { column: string; descending: boolean }[];
  /** What the user typed, by column name. */
  filters: ReadonlyMap<string, string>;
  search: string;
  /** No rows but these. */
  only?: RowSet;
}

/** Halves keep a wide table within SQLite's limit on the depth of an expression. */
function joined(conditions: string[], operator: 'AND' | 'OR'): string {
  if (conditions.length <= 4) return `(${conditions.join(` ${operator} `)})`;
  const half = conditions.length >> 1;
  return joined([joined(conditions.slice(0, half), operator), joined(conditions.slice(half), operator)], operator);
}

const MOST_LISTED_ROWIDS = 50_000;

function conditionsOf(table: Table, { filters, search, only }: TableQuery): string[] {
  const conditions = table.columns.flatMap((column) => filterSql(filters.get(column.name) ?? '', column) ?? []);
  const sought = search.trim();
  const holders = sought === '' ? [] : table.columns.map((column) => contains(sought, column));
  if (holders.length > 0) conditions.push(joined(holders, 'OR'));
  if (only instanceof BigInt64Array && only.length <= MOST_LISTED_ROWIDS && table.rowidSql !== undefined) {
    conditions.unshift(`${table.rowidSql} IN (${only.join()})`);
  }
  return conditions;
}

function orderOf(table: Table, { sort }: TableQuery): string[] {
  const terms = sort.flatMap(({ column: name, descending }) => {
    const column = table.columns.find((other) => other.name === name && other.unreadable === undefined);
    return column ? [`${columnSql(column)}${descending ? ' DESC' : ''}`] : [];
  });
  // Equal rows keep one order, whichever index SQLite picks and however often the query runs.
  const identity = table.rowidSql === undefined ? table.primaryKey.map(quoteName) : [table.rowidSql];
  return [...terms, ...identity];
}

/** `SELECT <what>` for the query's rows, in order. It may also give rows outside `only`: see `openQuery`. */
export function querySql(table: Table, query: TableQuery, what: string): string {
  const conditions = conditionsOf(table, query);
  const order = orderOf(table, query);
  const where = conditions.length > 0 ? ` WHERE ${joined(conditions, 'AND')}` : '';
  return `SELECT ${what} FROM main.${quoteName(table.name)}${where}${order.length > 0 ? ` ORDER BY ${order.join(', ')}` : ''}`;
}

class NarrowedCursor extends SqlCursor {
  admits: () => boolean = () => true;

  override next(): boolean {
    while (super.next()) if (this.admits()) return true;
    return false;
  }
}

/** The rows that the grid shows for a query, in its order. With `keysOnly`, every other cell is NULL. */
export function openQuery(db: Database, table: Table, query: TableQuery, keysOnly = false): RowCursor {
  const values = table.columns.map((column) => (keysOnly && column.keyPosition === 0 ? 'NULL' : columnSql(column)));
  const cursor = new NarrowedCursor(db.prepare(querySql(table, query, [...values, table.rowidSql ?? 'NULL'].join())));
  if (query.only) {
    const has: (ref: RowRef | undefined) => boolean = rowSetTest(query.only);
    cursor.admits = () => has(rowRefOf(cursor, table));
  }
  return cursor;
}
