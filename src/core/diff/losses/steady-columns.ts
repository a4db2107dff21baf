import { firstRows, type Row, type RowSet } from '../rows/row-set';
import type { ColumnPair, When } from '../rows/table-pair';
import { isDistinctive, joinTokens, looseToken } from '../rows/tokens';
import { hashOf } from './hash';

const SAMPLE_ROWS = 1000;

/** The columns that hold the same values in both sets of rows, in whatever order. */
export function steadyColumns(
  columns: ColumnPair[],
  rows: Record<When, RowSet>,
  translate: (row: Row) => Row,
): ColumnPair[] {
  if (rows.before.size !== rows.after.size || columns.length === 0) return [];
  const sums = new Int32Array(columns.length);
  for (const [when, sign] of [
    ['before', 1],
    ['after', -1],
  ] as const) {
    for (const stored of rows[when]) {
      const row = when === 'before' ? translate(stored) : stored;
      columns.forEach((column, at) => (sums[at]! += sign * (hashOf(looseToken(row.cell(column[when]))) | 0)));
    }
  }
  return columns.filter((_, at) => sums[at] === 0);
}

/** The columns in which most of the later rows have a value that some earlier row had. */
export function inheritedColumns(
  columns: ColumnPair[],
  rows: Record<When, RowSet>,
  translate: (row: Row) => Row,
): ColumnPair[] {
  const sample = firstRows(rows.after, SAMPLE_ROWS, (row) => columns.map(({ after }) => looseToken(row.cell(after))));
  const unseen = columns.map((_, at) => new Set(sample.map((tokens) => tokens[at]!)));
  for (const row of sample.length > 0 ? rows.before : []) {
    const translated = translate(row);
    columns.forEach(({ before }, at) => unseen[at]!.delete(looseToken(translated.cell(before))));
  }
  return columns.filter((_, at) => 2 * sample.filter((tokens) => unseen[at]!.has(tokens[at]!)).length < sample.length);
}

/** Whether these columns tell nearly all of the earlier rows apart, by values that do not meet by chance. */
export function identifyRows(columns: ColumnPair[], rows: RowSet): boolean {
  const sample = firstRows(rows, SAMPLE_ROWS, (row) => columns.map(({ before }) => looseToken(row.cell(before))));
  const distinct = new Set(sample.filter((tokens) => tokens.some(isDistinctive)).map(joinTokens));
  return sample.length > 1 && distinct.size >= 0.9 * sample.length;
}
