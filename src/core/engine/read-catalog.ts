import type { Affinity, Catalog, Column, ForeignKey, Index, Table } from './catalog-types';
import { type Cell, isInvalidText } from './cell';
import type { Connection } from './connection';
import { parseTable, parseVirtualTable } from './ddl';
import { moduleNamed } from './modules';
import type { Queryable } from './queryable';
import { refusalOf } from './sql-error';
import { foldName, quoteName } from './sql-text';

interface SchemaEntry {
  type: string;
  name: string;
  table: string;
  rootPage: number;
  sql: string;
}

export const ROWID_NAMES = ['rowid', '_rowid_', 'oid'];
const WRITER_VERSION_OFFSET = 96;

function textOf(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return '';
  return isInvalidText(cell) ? new TextDecoder().decode(cell.invalidText) : String(cell);
}

export function affinityOf(declaredType: string): Affinity {
  if (/INT/i.test(declaredType)) return 'INTEGER';
  if (/CHAR|CLOB|TEXT/i.test(declaredType)) return 'TEXT';
  if (/BLOB|^$/i.test(declaredType)) return 'BLOB';
  return /REAL|FLOA|DOUB/i.test(declaredType) ? 'REAL' : 'NUMERIC';
}

/** Fills in the columns and what follows from them. SQLite refuses for a view or a virtual table that cannot run. */
export function readColumns(db: Queryable, table: Table): void {
  const definitions = table.rootPage === 0 ? [] : parseTable(table.sql).columns;
  const hiddenInVirtualTable = 1n;
  const rows = db.all(`PRAGMA main.table_xinfo(${quoteName(table.name)})`);
  table.columns = rows
    .filter((row) => row[6] !== hiddenInVirtualTable)
    .map(([position, name, type, notNull, defaultValue, keyPosition, hidden]): Column => ({
      name: textOf(name),
      declaredType: textOf(type),
      affinity: table.strict && /^ANY$/i.test(textOf(type)) ? 'BLOB' : affinityOf(textOf(type)),
      notNull: notNull !== 0n,
      defaultValue: defaultValue === null ? undefined : textOf(defaultValue),
      keyPosition: Number(keyPosition),
      generated: hidden === 2n ? 'virtual' : hidden === 3n ? 'stored' : undefined,
      collation: definitions[Number(position)]?.collation,
    }));
  const keyColumns = table.columns.filter((column) => column.keyPosition > 0);
  table.primaryKey = keyColumns.sort((a, b) => a.keyPosition - b.keyPosition).map((column) => column.name);
  if (table.kind === 'view' || table.withoutRowid) return;

  const hasKeyIndex = table.indexes.some((index) => index.origin === 'pk');
  if (table.rootPage !== 0 && table.primaryKey.length === 1 && !hasKeyIndex) table.rowidAlias = table.primaryKey[0];
  const taken = rows.map((row) => foldName(textOf(row[1])));
  table.rowidSql =
    ROWID_NAMES.find((name) => !taken.includes(name)) ??
    (table.rowidAlias === undefined ? undefined : quoteName(table.rowidAlias));
}

function readIndexes(db: Queryable, table: Table, entries: Map<string, SchemaEntry>): Index[] {
  const rows = db.all(`PRAGMA main.index_list(${quoteName(table.name)})`).reverse();
  return rows.map(([, name, unique, origin, partial]) => ({
    name: textOf(name),
    unique: unique === 1n,
    origin: origin as Index['origin'],
    partial: partial === 1n,
    columns: db
      .all(`PRAGMA main.index_xinfo(${quoteName(textOf(name))})`)
      .filter((row) => row[5] === 1n)
      .map(([, , column, descending, collation]) => ({
        name: column === null ? undefined : textOf(column),
        descending: descending === 1n,
        collation: textOf(collation),
      })),
    sql: entries.get(textOf(name))?.sql || undefined,
    // The primary key of a table without a rowid is the table itself.
    rootPage: entries.get(textOf(name))?.rootPage ?? table.rootPage,
  }));
}

function readForeignKeys(db: Queryable, table: Table, tables: Map<string, Table>): ForeignKey[] {
  const keys = new Map<Cell | undefined, ForeignKey>();
  for (const row of db.all(`PRAGMA main.foreign_key_list(${quoteName(table.name)})`)) {
    const [id, position, parentName, from, to, onUpdate, onDelete] = row;
    const parent = tables.get(foldName(textOf(parentName)));
    const key = keys.get(id) ?? {
      id: Number(id),
      columns: [],
      parentTable: parent?.name ?? textOf(parentName),
      parentColumns: [],
      onUpdate: textOf(onUpdate),
      onDelete: textOf(onDelete),
    };
    keys.set(id, key);
    key.columns.push(textOf(from));
    const named = parent?.columns.find((column) => foldName(column.name) === foldName(textOf(to)))?.name ?? textOf(to);
    const parentColumn = to === null ? parent?.primaryKey[Number(position)] : named;
    if (parentColumn !== undefined) key.parentColumns.push(parentColumn);
  }
  return [...keys.values()];
}

function outline({ type, name, rootPage, sql }: SchemaEntry): Table {
  const module = type === 'table' && rootPage === 0 ? parseVirtualTable(sql)?.module : undefined;
  const kind = type === 'view' ? 'view' : module === undefined ? 'table' : 'virtual';
  const { withoutRowid, strict } = parseTable(kind === 'table' ? sql : '');
  const parts = { columns: [], primaryKey: [], indexes: [], foreignKeys: [], triggers: [], standIns: [] };
  return { name, kind, sql, rootPage, module, withoutRowid, strict, ...parts };
}

/**
 * The catalog as the file declares it. The columns of views and virtual tables are left for later,
 * since they may need the other engine or a stand-in.
 */
export function readCatalog(connection: Connection): Catalog {
  const entries: SchemaEntry[] = [];
  const refusal = refusalOf(() => {
    for (const row of connection.iterate('SELECT type, name, tbl_name, rootpage, sql FROM sqlite_schema')) {
      const [type = '', name = '', table = '', rootPage, sql = ''] = row.map(textOf);
      entries.push({ type, name, table, rootPage: Number(rootPage), sql });
    }
  });
  const ofType = (...types: string[]): SchemaEntry[] => entries.filter((entry) => types.includes(entry.type));
  const tables = new Map(ofType('table', 'view').map((entry) => [foldName(entry.name), outline(entry)]));
  const indexEntries = new Map(ofType('index').map((entry) => [entry.name, entry]));
  for (const { name, table, sql } of ofType('trigger')) tables.get(foldName(table))?.triggers.push({ name, sql });

  const ordinary = [...tables.values()].filter((table) => table.kind === 'table');
  for (const table of ordinary) {
    table.unreadable = refusalOf(() => {
      table.indexes = readIndexes(connection, table, indexEntries);
      readColumns(connection, table);
    })?.message;
    if (table.columns.length === 0) table.unreadable ??= 'Its definition is damaged.';
  }
  for (const table of ordinary) if (!table.unreadable) table.foreignKeys = readForeignKeys(connection, table, tables);
  for (const table of tables.values()) {
    for (const suffix of moduleNamed(table.module)?.shadowSuffixes ?? []) {
      const shadow = tables.get(foldName(`${table.name}_${suffix}`));
      if (shadow?.kind === 'table') shadow.kind = 'shadow';
    }
  }

  const header = connection.overlay.pageCount > 0 ? connection.overlay.page(1) : new Uint8Array(100);
  return {
    tables: [...tables.values()],
    userVersion: Number(connection.value('PRAGMA user_version')),
    applicationId: Number(connection.value('PRAGMA application_id')),
    encoding: connection.value('PRAGMA encoding') as Catalog['encoding'],
    writerVersion: new DataView(header.buffer, header.byteOffset).getUint32(WRITER_VERSION_OFFSET),
    damage: connection.damage ?? refusal?.message,
  };
}
