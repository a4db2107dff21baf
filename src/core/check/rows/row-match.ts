import type { Column, Table } from '../../engine/catalog-types';
import { Stored } from '../../engine/cell';
import type { RowCursor } from '../../engine/row-cursor';
import { foldName, formatReal } from '../../engine/sql-text';
import type { RowMatch, RowReader } from '../../schema/source';
import { narrowInteger } from '../../values/json';

export type RowTest = (row: RowCursor) => boolean;

const NUMERAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** SQLite converts what a column is compared with, as it would on storing it there. */
function withAffinity(value: string | number | bigint, { affinity }: Column): string | number | bigint {
  if (affinity === 'TEXT')
    return typeof value === 'number' && !Number.isInteger(value) ? formatReal(value) : String(value);
  if (affinity === 'BLOB' || typeof value !== 'string' || !NUMERAL.test(value)) return value;
  return /^\s*[+-]?\d+\s*$/.test(value) ? narrowInteger(BigInt(value)) : Number(value);
}

function collated(collation = ''): (text: string) => string {
  if (foldName(collation) === 'nocase') return foldName;
  if (foldName(collation) !== 'rtrim') return (text) => text;
  return (text) => {
    let end = text.length;
    while (text[end - 1] === ' ') end--;
    return text.slice(0, end);
  };
}

function textTest(position: number, test: (text: string) => boolean): RowTest {
  return (row) => {
    const text = row.stored(position) === Stored.Text && row.text(position);
    return typeof text === 'string' && test(text);
  };
}

/** As SQL's `IS`, or a prefix. */
export function cellTest(column: Column, position: number, match: RowMatch[string]): RowTest {
  if (match === null) return (row) => row.stored(position) === Stored.Null;
  if (typeof match === 'object') return textTest(position, (text) => text.startsWith(match.prefix));
  const wanted = withAffinity(typeof match === 'boolean' ? Number(match) : match, column);
  if (typeof wanted === 'string') {
    const fold = collated(column.collation);
    const folded = fold(wanted);
    return textTest(position, (text) => fold(text) === folded);
  }
  return (row) => {
    const stored = row.stored(position);
    if ((stored !== Stored.Integer && stored !== Stored.Real) || row.number(position) !== Number(wanted)) return false;
    if (Math.abs(Number(wanted)) <= Number.MAX_SAFE_INTEGER) return true;
    const exact = row.cell(position) as number | bigint;
    return exact >= wanted && exact <= wanted;
  };
}

/** For a framework's own code, which knows columns by name. */
export function namedCells(table: Table): (row: RowCursor) => RowReader {
  const positions = new Map(
    table.columns.flatMap(({ name }, position) => [name, foldName(name)].map((key) => [key, position])),
  );
  return (row) => (name) => {
    const position = positions.get(name) ?? positions.get(foldName(name));
    return position === undefined ? null : row.cell(position);
  };
}
