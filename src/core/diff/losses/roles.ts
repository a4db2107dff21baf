import type { Table } from '../../engine/catalog-types';
import { contentOf } from '../../engine/ddl';
import { foldName } from '../../engine/sql-text';
import type { SchemaSet } from '../../schema/source';
import { firstRows, rowsOf, type Side } from '../rows/row-set';
import { columnPosition, keyPositions } from '../rows/table-pair';
import { looseToken } from '../rows/tokens';
import { NAMED_AS_REFERENCE, tableNamedBy } from '../match/names';

const DERIVED_MODULES = ['fts4aux', 'fts5vocab', 'fts3tokenize'];
const SURROGATE = /^(-?\d+|[0-9a-f]{32})$/;

/** What a column refers to. Without a `table`, only its name says that it is a reference. */
export interface Parent {
  table?: Table;
  column: number;
  isDeclared: boolean;
}

function parentAt(table: Table | undefined, name: string | undefined, isDeclared: boolean): Parent {
  const column = table
    ? columnPosition(table, name ?? (table.primaryKey.length === 1 ? table.primaryKey[0]! : 'id'))
    : -1;
  return { table: column < 0 ? undefined : table, column, isDeclared };
}

/** A search index over another table, or over nothing, holds no data of its own. */
function isDerived(table: Table): boolean {
  if (table.kind !== 'virtual') return table.kind === 'shadow';
  return contentOf(table) !== undefined || DERIVED_MODULES.includes(table.module ?? '');
}

/** What tables and columns are for, as far as the DDL and the frameworks tell. */
export class Roles {
  private readonly bookkeeping: Set<string>;
  private readonly known = new Map<Table, Map<number, Parent>>();

  constructor(private readonly schemas: Pick<SchemaSet, 'bookkeeping' | 'bookkeepingColumns' | 'references'>[]) {
    this.bookkeeping = new Set(schemas.flatMap((set) => set.bookkeeping).map(foldName));
  }

  holdsUserData(table: Table): boolean {
    return !this.bookkeeping.has(foldName(table.name)) && !isDerived(table);
  }

  /** The columns whose values are stored for the app's sake. */
  dataColumns(table: Table): number[] {
    return table.columns.flatMap(({ name, generated, unreadable }, position) =>
      generated || unreadable || this.schemas.some((set) => set.bookkeepingColumns?.includes(name)) ? [] : [position],
    );
  }

  /** The columns that point at other rows, by position. */
  references(side: Side): Map<number, Parent> {
    if (!this.known.has(side.table)) this.known.set(side.table, this.readReferences(side));
    return this.known.get(side.table)!;
  }

  /** A key that only numbers its rows, or names them at random, is not the user's data. */
  surrogateKey(side: Side): number | undefined {
    const [key, ...rest] = keyPositions(side.table);
    if (key === undefined || rest.length > 0 || this.references(side).get(key)?.table) return undefined;
    const tokens = firstRows(rowsOf(side), 20, (row) => looseToken(row.cell(key)));
    return tokens.every((token) => SURROGATE.test(token)) ? key : undefined;
  }

  private readReferences({ db, table }: Side): Map<number, Parent> {
    const parents = new Map<number, Parent>();
    for (const [position, { name }] of table.columns.entries()) {
      if (!NAMED_AS_REFERENCE.test(name)) continue;
      const parent = tableNamedBy(db, name);
      if (parent !== table || table.primaryKey[0] !== name) parents.set(position, parentAt(parent, undefined, false));
    }
    const known = this.schemas.flatMap((set) => set.references).filter((reference) => reference.table === table.name);
    for (const { columns, parentTable, parentColumns } of [...table.foreignKeys, ...known]) {
      for (const [at, name] of columns.entries()) {
        parents.set(columnPosition(table, name), parentAt(db.table(parentTable), parentColumns[at], true));
      }
    }
    parents.delete(-1);
    return parents;
  }
}
