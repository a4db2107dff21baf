// An index that the app ordered by a collation or function of its own would give wrong answers to a look-up.
import type { Index, Table } from '../catalog-types';
import type { Redefinition } from '../connection';
import { parseIndex, parseTable } from '../ddl';
import type { Queryable } from '../queryable';
import { missingPart, refusalOf } from '../sql-error';
import { quoteName } from '../sql-text';
import { applyEdits } from '../sql-tokens';
import { isAppCollation } from './collations';

function ownNeeds(db: Queryable, table: Table, index: Index): string | undefined {
  const collation = index.columns.map((column) => column.collation).find(isAppCollation);
  if (collation !== undefined) return `the collation ${collation}`;
  const isGenerated = (name?: string): boolean =>
    table.columns.some((c) => c.name === name && c.generated === 'virtual');
  const isComputed = index.partial || index.columns.some(({ name }) => name === undefined || isGenerated(name));
  if (!isComputed) return undefined;
  const { terms, where } = index.sql
    ? parseIndex(index.sql)
    : { terms: index.columns.map((column) => quoteName(column.name!)), where: undefined };
  const probe = `SELECT ${[...terms, where ?? 1].join(', ')} FROM ${quoteName(table.name)} NOT INDEXED`;
  return missingPart(refusalOf(() => db.prepare(probe).finalize())?.message ?? '');
}

export function markUnusableIndexes(db: Queryable, table: Table): void {
  for (const index of table.indexes) index.needs = ownNeeds(db, table, index);
  // Without a rowid, every index finds its rows through the primary key.
  const keyNeeds = table.withoutRowid ? table.indexes.find((index) => index.origin === 'pk')?.needs : undefined;
  for (const index of table.indexes) index.needs ??= keyNeeds;
}

/** A partial index that covers no row is never used, and its pages still count in an integrity check. */
export function retiredIndexes(table: Table): Redefinition[] {
  const anyColumn = quoteName(table.columns.find((column) => !column.generated)?.name ?? '');
  return table.indexes
    .filter((index) => index.needs !== undefined && index.origin === 'c')
    .map(({ name }) => ({
      name,
      type: 'index',
      sql: `CREATE INDEX ${quoteName(name)} ON ${quoteName(table.name)} (${anyColumn} COLLATE BINARY) WHERE 0`,
    }));
}

/** SQLite searches an index only in the index's own collation, so a key declared in another is never searched. */
function keyClause(table: Table, index: Index): string {
  const terms = index.columns.map(({ name, collation, descending }) => {
    const declared = table.columns.find((column) => column.name === name)?.collation ?? '';
    const decoy = /^RTRIM$/i.test(declared) ? 'NOCASE' : 'RTRIM';
    return `${quoteName(name!)} COLLATE ${index.needs ? decoy : collation}${descending ? ' DESC' : ''}`;
  });
  return `${index.origin === 'pk' ? 'PRIMARY KEY' : 'UNIQUE'} (${terms.join(', ')})`;
}

/** The table's DDL with its unusable keys retired. All keys are restated, since their order names their indexes. */
export function withRetiredKeys(table: Table): string {
  const ordinal = (index: Index): number => Number(index.name.slice(index.name.lastIndexOf('_') + 1));
  const keys = table.indexes.filter((index) => index.origin !== 'c').sort((a, b) => ordinal(a) - ordinal(b));
  if (keys.every((index) => index.needs === undefined)) return table.sql;
  const { keyClauses, bodyEnd } = parseTable(table.sql);
  const removed = keyClauses.filter((clause) => !(clause.primary && table.rowidAlias !== undefined));
  return applyEdits(table.sql, [
    ...removed.map(({ start, end }) => ({ start, end, text: ' ' })),
    { start: bodyEnd, end: bodyEnd, text: keys.map((index) => `, ${keyClause(table, index)}`).join('') },
  ]);
}
