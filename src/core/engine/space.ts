import { isDamage } from '../errors';
import { readUint32 } from './btree/btree-page';
import { treePageCount } from './btree/tree-size';
import type { Table } from './catalog-types';
import type { Database } from './database';
import { foldName } from './sql-text';

/** In bytes, counted in whole pages. */
export interface TableSpace {
  table: string;
  rows: number;
  indexes: number;
}

export interface Space {
  total: number;
  /** What VACUUM would give back. */
  free: number;
  /** The largest first. A virtual table has the space of its shadow tables. */
  tables: TableSpace[];
  /** Tables whose size cannot be known. */
  damaged: string[];
}

const FREELIST_COUNT_OFFSET = 36;

function ownerOf({ catalog }: Database, table: Table): Table {
  const stem = foldName(table.name.slice(0, table.name.lastIndexOf('_')));
  const owner =
    table.kind === 'shadow' && catalog.tables.find(({ kind, name }) => kind === 'virtual' && foldName(name) === stem);
  return owner || table;
}

export function measureSpace(db: Database): Space {
  const { pageSize, pageCount } = db.pages;
  const sizeOf = (rootPage: number): number => treePageCount(db.pages, rootPage) * pageSize;
  const tables = new Map<string, TableSpace>();
  const damaged = new Set<string>();
  for (const table of db.catalog.tables.filter(({ rootPage }) => rootPage !== 0)) {
    const { name } = ownerOf(db, table);
    const space = tables.get(name) ?? { table: name, rows: 0, indexes: 0 };
    tables.set(name, space);
    try {
      space.rows += sizeOf(table.rootPage);
      // The primary key of a WITHOUT ROWID table is the table.
      for (const { rootPage } of table.indexes)
        if (rootPage !== 0 && rootPage !== table.rootPage) space.indexes += sizeOf(rootPage);
    } catch (error) {
      if (!isDamage(error)) throw error;
      damaged.add(name);
    }
  }
  return {
    total: pageCount * pageSize,
    free: readUint32(db.pages.page(1), FREELIST_COUNT_OFFSET) * pageSize,
    tables: [...tables.values()]
      .filter(({ table }) => !damaged.has(table))
      .sort((a, b) => b.rows + b.indexes - a.rows - a.indexes),
    damaged: [...damaged],
  };
}
