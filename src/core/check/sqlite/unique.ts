import type { Index } from '../../engine/catalog-types';
import { parseIndex } from '../../engine/ddl';
import { rowIdentity, rowRefOf } from '../../engine/row-identity';
import { unindexedSource } from '../../engine/rows';
import { quoteName } from '../../engine/sql-text';
import { eachRow, type TableScope } from './context';
import { columnsIn } from './dependence';
import { showCells } from './wording';

/** Flags every row that shares its key with another, going by the table alone. Returns how many. */
export function checkUnique(scope: TableScope, index: Index): number {
  const { table, sink } = scope;
  const definition = index.sql ? parseIndex(index.sql) : undefined;
  const expressions = definition?.terms ?? index.columns.map((column) => quoteName(column.name!));
  const terms = expressions
    .map((term, at) => `+(${term}) COLLATE ${quoteName(index.columns[at]!.collation)}`)
    .join(', ');
  // SQLite would drop IS NOT NULL for a column that is declared so, whatever it holds.
  const covered = [`(${definition?.where ?? 1})`, ...expressions.map((term) => `typeof(${term}) <> 'null'`)].join(
    ' AND ',
  );
  const repeated = `SELECT ${terms} FROM ${unindexedSource(table)} WHERE ${covered} GROUP BY ${terms} HAVING count(*) > 1`;
  const columns = columnsIn(table, expressions.join(', '));
  const rule =
    index.origin === 'c' ? `the unique index ${index.name}` : index.origin === 'pk' ? 'PRIMARY KEY' : 'UNIQUE';
  let count = 0;
  eachRow(scope, { where: `${covered} AND (${terms}) IN (${repeated})`, columns }, (row) => {
    count++;
    const place = { table: table.name, ...rowIdentity(table, row), column: table.columns[columns[0]!]?.name };
    const message = `${showCells(table, row, columns)}, as in another row, which ${rule} forbids`;
    sink.finding({ severity: 'error', kind: 'value', ...place, rule: 'unique', message }, rowRefOf(row, table));
  });
  return count;
}
