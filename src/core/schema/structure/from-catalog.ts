import type { Index, Table } from '../../engine/catalog-types';
import type { Database } from '../../engine/database';
import { parseIndex, parseTable } from '../../engine/ddl';
import { isSqliteName } from '../../engine/sql-text';
import { keywordOf, tokenize } from '../../engine/sql-tokens';
import { moduleOf } from './meaning';
import type { Definition, IndexStructure, Structure, TableStructure } from './structure';

function indexStructure({ name, unique, origin, columns, sql }: Index): IndexStructure {
  const { terms = [], where = '' } = sql ? parseIndex(sql) : {};
  const described = columns.map((term, at) => (term.name === undefined ? { ...term, expression: terms[at] } : term));
  return { name, unique, isConstraint: origin === 'u', columns: described, where };
}

export function tableStructure(table: Table): TableStructure {
  const { name, kind, sql, primaryKey, withoutRowid, strict, foreignKeys } = table;
  const definition = kind === 'virtual' || kind === 'view' ? undefined : parseTable(sql);
  return {
    ...{ name, kind, primaryKey, withoutRowid, strict, foreignKeys },
    unreadable: table.columns.length === 0 ? table.unreadable : undefined,
    columns: table.columns.map((column) => ({
      ...column,
      defaultValue: column.defaultValue ?? '',
      collation: column.collation ?? '',
      generatedAs: (column.generated && definition?.columns.find((it) => it.name === column.name)?.generatedAs) ?? '',
    })),
    keyedByRowid: table.rowidAlias !== undefined,
    autoincrement: /autoincrement/i.test(sql) && tokenize(sql).some((token) => keywordOf(token) === 'AUTOINCREMENT'),
    module: kind === 'virtual' ? moduleOf(sql) : '',
    indexes: table.indexes.filter(({ origin }) => origin !== 'pk').map(indexStructure),
    checks: definition?.checks ?? [],
  };
}

/** Equal for tables that are written alike, with their indexes and triggers, which need no closer comparison. */
export const definitionOf = ({ sql, indexes, triggers }: Table): string =>
  [sql, ...indexes.map((index) => index.sql), ...triggers.map((trigger) => trigger.sql)].join(';');

export const viewsIn = (tables: Table[]): Definition[] =>
  tables.filter(({ kind }) => kind === 'view').map(({ name, sql }) => ({ name, table: name, sql }));

export const triggersOn = (tables: Table[]): Definition[] =>
  tables.flatMap(({ name, triggers }) => triggers.map((trigger) => ({ ...trigger, table: name })));

export function structureOf(database: Database): Structure {
  const own = database.catalog.tables.filter(({ name }) => !isSqliteName(name));
  const tables = own.map((table) => {
    const foreignKeys = table.foreignKeys.map((key) => {
      const sql = 'SELECT 1 FROM pragma_foreign_key_list(?) WHERE id = ? AND "to" IS NULL';
      return { ...key, isImplied: database.all(sql, [table.name, key.id]).length > 0 };
    });
    return { ...tableStructure(table), foreignKeys };
  });
  return { tables, views: viewsIn(own), triggers: triggersOn(own), isComplete: true };
}
