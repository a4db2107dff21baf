import type { Cell } from '../cell';
import type { RowRef } from '../row-cursor';
import { rowKey } from './shown-cell';

/** Rowids in rising order, or else primary keys. */
export type RowSet = BigInt64Array | Cell[][];

/** The first position whose value is not below `sought`. */
export function lowerBound<Value extends number | bigint>(sorted: ArrayLike<Value>, sought: Value): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < sought) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function rowSetTest(rows: RowSet): (ref: RowRef | undefined) => boolean {
  if (rows instanceof BigInt64Array) return (ref) => typeof ref === 'bigint' && rows[lowerBound(rows, ref)] === ref;
  const keys = new Set(rows.map(rowKey));
  return (ref) => ref !== undefined && keys.has(rowKey(ref));
}
