import type { Cell } from '../../engine/cell';
import { sqlLiteral } from '../../engine/sql-text';

const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
// Some spreadsheets split on semicolons and tabs, or trim spaces. The last two keep text apart from NULL and bytes.
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^$|^(?:CAST\()?x'/;

function textField(text: string, formulaGuard: boolean): string {
  const safe = formulaGuard && FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function csvField(cell: Cell, formulaGuard = true): string {
  if (cell === null) return '';
  return typeof cell === 'string' ? textField(cell, formulaGuard) : sqlLiteral(cell);
}

function record(cells: readonly Cell[], formulaGuard: boolean): string {
  const fields = cells.map((cell) => csvField(cell, formulaGuard));
  // Readers skip an empty line, which would lose a row whose only cell is NULL.
  return `${fields.join(',') || '""'}\r\n`;
}

/** RFC 4180. NULL is an empty field, the empty string is `""`, and bytes are written as in SQL. */
export function* csvText(columns: readonly string[], rows: Iterable<Cell[]>, formulaGuard = true): Generator<string> {
  yield record(columns, formulaGuard);
  for (const row of rows) yield record(row, formulaGuard);
}
