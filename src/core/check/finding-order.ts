import { type Cell, isInvalidText } from '../engine/cell';
import type { RowRef } from '../engine/row-cursor';
import { toHex } from '../engine/sql-text';
import type { Finding } from '../finding';

/** What findings are sorted by. One about a whole file or table has no `ref`, and comes before those of its rows. */
export interface Rank extends Pick<Finding, 'severity' | 'table' | 'column'> {
  ref?: RowRef;
}

const compareValues = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

/** NULL, numbers, text, then bytes, as SQLite has them. */
function sortKey(cell: Cell): [number, string | number | bigint] {
  if (cell === null) return [0, 0];
  if (typeof cell !== 'object') return [typeof cell === 'string' ? 2 : 1, cell];
  return [3, toHex(isInvalidText(cell) ? cell.invalidText : cell)];
}

function compareRefs(a: RowRef | undefined, b: RowRef | undefined): number {
  if (a === undefined || b === undefined) return Number(a !== undefined) - Number(b !== undefined);
  if (typeof a === 'bigint' || typeof b === 'bigint') return compareValues(a, b);
  for (const [position, cell] of a.entries()) {
    const [first, second] = [sortKey(cell), sortKey(b[position] ?? null)];
    const order = first[0] - second[0] || compareValues(first[1], second[1]);
    if (order !== 0) return order;
  }
  return 0;
}

export function compareRanks(a: Rank, b: Rank): number {
  if (a.severity !== b.severity) return a.severity === 'error' ? -1 : 1;
  return (
    compareValues(a.table ?? '', b.table ?? '') ||
    compareRefs(a.ref, b.ref) ||
    compareValues(a.column ?? '', b.column ?? '')
  );
}
