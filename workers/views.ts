import { type Narrowing, openQuery, type TableQuery } from '../src/core/engine/browse/query';
import type { Table } from '../src/core/engine/catalog-types';
import type { Database } from '../src/core/engine/database';
import type { RowCursor } from '../src/core/engine/row-cursor';
import { RowlensError } from '../src/core/errors';

/** What the grid shows of a table, as plain data. */
export interface ViewQuery extends TableQuery {
  /** No rows but these; with `none`, no row at all. */
  only?: 'none';
}

export function tableOf(db: Database, name: string): Table {
  const table = db.table(name);
  if (!table) throw new RowlensError('no-such-table', `${db.name} has no table named ${name}.`);
  return table;
}

export function narrowingOf({ only }: ViewQuery): Narrowing | undefined {
  return only && { has: () => false, rowids: [] };
}

export function openView(db: Database, table: Table, query: ViewQuery, keysOnly = false): RowCursor {
  return openQuery(db, table, query, { only: narrowingOf(query), keysOnly });
}
