import type { Table } from '../../src/core/engine/catalog-types';
import type { Database } from '../../src/core/engine/database';
import { RowlensError } from '../../src/core/errors';
import { guessMeanings } from '../../src/core/values/guess-meaning';
import type { Meaning } from '../../src/core/values/meaning';
import { type ColumnProfile, profileColumn } from '../../src/core/values/profile/profile-column';

function tableOf(db: Database, name: string): Table {
  const table = db.table(name);
  if (!table) throw new RowlensError('no-such-table', `${db.name} no longer has a table ${name}.`);
  return table;
}

export function meanings(db: Database, table: string): Map<string, Meaning> {
  return guessMeanings(db, tableOf(db, table));
}

export function profile(
  db: Database,
  table: string,
  column: string,
  onProgress: (rowsRead: number) => void,
): ColumnProfile {
  return profileColumn(db, tableOf(db, table), column, onProgress);
}
