import type { Cell, InvalidText, Stored } from './cell';

/** A row's identity: its rowid, or else the cells of its primary key. */
export type RowRef = bigint | Cell[];

/**
 * One table's rows in storage order. Columns are positions in `Table.columns`, and are decoded only when asked for.
 * On damage any method throws a RowlensError with the code `damaged`; `next` then goes on past it where it can.
 */
export interface RowCursor {
  next(): boolean;
  /** Undefined where the table has no rowid. */
  rowid(): bigint | undefined;
  stored(column: number): Stored;
  /** For an INTEGER or a REAL. An integer past 2^53 comes back rounded: take `cell` unless it is a safe integer. */
  number(column: number): number;
  /** For TEXT. */
  text(column: number): string | InvalidText;
  cell(column: number): Cell;
  /** The row's stored bytes, where leaves are decoded directly. Good until the next row. */
  record?(): Uint8Array;
  close(): void;
}
