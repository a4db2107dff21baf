import type { Cell, InvalidText, Stored } from './cell';
import type { RowCursor } from './row-cursor';
import type { Statement } from './statement';

/** Rows from a statement that selects a table's columns and then its rowid, or NULL. */
export class SqlCursor implements RowCursor {
  private isDone = false;
  private readonly rowidColumn: number;

  constructor(private readonly statement: Statement) {
    this.rowidColumn = statement.columns.length - 1;
  }

  next(): boolean {
    if (this.isDone) return false;
    // Stepping after the end or after an error would start the query over.
    this.isDone = true;
    this.isDone = !this.statement.step();
    return !this.isDone;
  }

  rowid(): bigint | undefined {
    const rowid = this.statement.cell(this.rowidColumn);
    return typeof rowid === 'bigint' ? rowid : undefined;
  }

  stored(column: number): Stored {
    return this.statement.stored(column);
  }

  number(column: number): number {
    return this.statement.number(column);
  }

  text(column: number): string | InvalidText {
    return this.statement.text(column);
  }

  cell(column: number): Cell {
    return this.statement.cell(column);
  }

  close(): void {
    this.isDone = true;
    this.statement.finalize();
  }
}
