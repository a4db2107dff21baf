import type { Table } from '../../engine/catalog-types';
import { tokenize, unquote } from '../../engine/sql-tokens';
import { appCollationsIn, isAppCollation } from '../../engine/stand-ins/collations';
import { positionOf } from './wording';

/** The positions of the columns that an expression names. */
export function columnsIn(table: Table, expression: string): number[] {
  const names = tokenize(expression).filter(
    (token, at, tokens) => (token.kind === 'word' || token.kind === 'quoted') && tokens[at + 1]?.text !== '(',
  );
  return [...new Set(names.map((token) => positionOf(table, unquote(token))))].filter((position) => position >= 0);
}

/** A collation of the app's that could change what an expression over these columns gives. */
export function appCollationOf(table: Table, columns: number[], expression = ''): string | undefined {
  return appCollationsIn(expression)[0] ?? columns.map((at) => table.columns[at]!.collation).find(isAppCollation);
}
