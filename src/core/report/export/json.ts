import { toBase64 } from '../../engine/bytes-text';
import { type Cell, isInvalidText } from '../../engine/cell';
import { formatReal } from '../../engine/sql-text';

/** Written by hand, because JSON.stringify cannot keep a 64-bit integer or the point of 1.0. */
export function cellJson(cell: Cell): string {
  if (cell === null || typeof cell === 'string') return JSON.stringify(cell);
  if (typeof cell === 'bigint') return String(cell);
  if (typeof cell === 'number') return formatReal(cell);
  return isInvalidText(cell)
    ? `{ "base64": "${toBase64(cell.invalidText)}", "text": true }`
    : `{ "base64": "${toBase64(cell)}" }`;
}

const list = (cells: readonly Cell[]): string => `[${cells.map(cellJson).join(', ')}]`;

/** `{ "columns": [...], "rows": [[...]] }`, one row a line. */
export function* jsonText(columns: readonly string[], rows: Iterable<Cell[]>): Generator<string> {
  yield `{\n  "columns": ${list(columns)},\n  "rows": [`;
  let isEmpty = true;
  for (const row of rows) {
    yield `${isEmpty ? '' : ','}\n    ${list(row)}`;
    isEmpty = false;
  }
  yield isEmpty ? ']\n}\n' : '\n  ]\n}\n';
}
