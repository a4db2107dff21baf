import type { Table } from '../catalog-types';
import type { Redefinition } from '../connection';
import { parseVirtualTable } from '../ddl';
import { moduleNamed } from '../modules';
import { quoteName } from '../sql-text';
import { applyEdits, keywordOf, type Token, tokenize, unquote } from '../sql-tokens';

export interface StandIn {
  definition: Redefinition;
  notice: string;
}

function optionValue(options: Token[][], name: string): Token[] | undefined {
  const option = options.find((tokens) => keywordOf(tokens[0]) === name && tokens.length > 1);
  return option?.slice(option[1]!.text === '=' ? 2 : 1);
}

/** A full-text table will not open without its tokenizer, though only MATCH uses it. */
export function tokenizerStandIn(table: Table): StandIn | undefined {
  const known = moduleNamed(table.module)?.tokenizers;
  const value = known && optionValue(parseVirtualTable(table.sql)!.arguments, 'TOKENIZE');
  if (!known || !value?.[0]) return undefined;
  // FTS5 takes the tokenizer and its arguments as one string, in which porter wraps the next.
  const words = (table.module === 'fts5' ? tokenize(unquote(value[0])) : value.slice(0, 1)).map(unquote);
  const name = words.find((word) => word.toLowerCase() !== 'porter');
  if (name === undefined || known.includes(name.toLowerCase())) return undefined;
  const sql = applyEdits(table.sql, [{ start: value[0].start, end: value.at(-1)!.end, text: 'unicode61' }]);
  return {
    definition: { name: table.name, type: 'table', sql },
    notice: `Only the app has the tokenizer ${name}. MATCH uses unicode61 in its place, and may miss rows.`,
  };
}

function fts5Query(table: Table, definition: Token[][]): string | undefined {
  const columns = definition
    .filter((tokens) => tokens[1]?.text !== '=')
    .map((tokens) => quoteName(unquote(tokens[0]!)));
  const external = optionValue(definition, 'CONTENT')?.[0];
  if (external)
    return unquote(external) === '' ? undefined : `SELECT ${columns.join(', ')} FROM ${quoteName(unquote(external))}`;
  const stored = columns.map((column, position) => `c${position} AS ${column}`);
  return `SELECT ${stored.join(', ')} FROM ${quoteName(`${table.name}_content`)}`;
}

/** A node is four bytes of header and then cells: a 64-bit id and 32-bit coordinates, all big-endian. */
function rtreeQuery(table: Table, definition: Token[][]): string {
  const shadow = (suffix: string): string => quoteName(`${table.name}_${suffix}`);
  const names = (items: Token[][], at: number): string[] => items.map((tokens) => quoteName(unquote(tokens[at]!)));
  const [id, ...coordinates] = names(
    definition.filter((tokens) => tokens[0]!.text !== '+'),
    0,
  );
  const auxiliary = names(
    definition.filter((tokens) => tokens[0]!.text === '+'),
    1,
  );
  const cellSize = 8 + 4 * coordinates.length;
  // JSON5 reads hexadecimal, which nothing else in SQL does.
  const unsigned = (offset: string, length: number): string =>
    `(('0x' || hex(substr(data, ${offset}, ${length}))) ->> '$')`;
  const decode = (bits: string): string =>
    table.module === 'rtree_i32'
      ? `${bits} - (${bits} >> 31 << 32)`
      : `(1 - 2 * (${bits} >> 31)) * ((${bits} & 8388607) + ((${bits} >> 23 & 255) > 0) * 8388608) * pow(2, max(${bits} >> 23 & 255, 1) - 150)`;
  const columns = [
    `entry.rowid AS ${id}`,
    ...coordinates.map((name, position) => `${decode(unsigned(`at + ${8 + 4 * position}`, 4))} AS ${name}`),
    ...auxiliary.map((name, position) => `a${position} AS ${name}`),
  ];
  return `WITH RECURSIVE cell(at) AS (VALUES (5) UNION ALL SELECT at + ${cellSize} FROM cell WHERE at < ${cellSize * 51})
    SELECT ${columns.join(', ')} FROM ${shadow('rowid')} AS entry JOIN ${shadow('node')} USING (nodeno) JOIN cell
    WHERE at < 5 + ${cellSize} * ${unsigned('3', 2)} AND hex(substr(data, at, 8)) = printf('%016X', entry.rowid)`;
}

/** The engine that has FTS5 and R*Tree cannot read UTF-16, so there a view reads the table's own storage. */
export function utf16StandIn(table: Table): StandIn | undefined {
  if (table.module !== 'fts5' && !table.module?.startsWith('rtree')) return undefined;
  const definition = parseVirtualTable(table.sql)!.arguments;
  const query = table.module === 'fts5' ? fts5Query(table, definition) : rtreeQuery(table, definition);
  if (query === undefined) return undefined;
  return {
    definition: {
      name: table.name,
      type: 'table',
      newType: 'view',
      sql: `CREATE VIEW ${quoteName(table.name)} AS ${query}`,
    },
    notice: `In a UTF-16 database a ${table.module} table is read as a plain view, without MATCH or a rowid.`,
  };
}
