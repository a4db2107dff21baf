import { RowlensError } from '../errors';
import type { Random } from '../random';
import { type Cell, decodeStoredText, type InvalidText, isInvalidText, Stored } from './cell';
import type { ByteSpan } from './row-cursor';
import type { Engine } from './wasm/engine';
import { type Pointer, ResultCode } from './wasm/wasm-sqlite';

/** By position, or by name with its prefix: `:id`. */
export type SqlParameters = readonly Cell[] | Readonly<Record<string, Cell>>;

const COPY_VALUE = -1;

/** A prepared statement that reads and binds every value exactly. */
export class Statement {
  private names: string[] | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly db: Pointer,
    private pointer: Pointer,
    private readonly onFinalize: (statement: Statement) => void,
    private readonly random?: Random,
  ) {}

  get columns(): string[] {
    const { api, heap } = this.engine;
    return (this.names ??= Array.from({ length: api.sqlite3_column_count(this.pointer) }, (_, column) =>
      heap.cString(api.sqlite3_column_name(this.pointer, column)),
    ));
  }

  /** Starts the statement over with these values. */
  bind(parameters: SqlParameters): this {
    this.reset();
    this.engine.api.sqlite3_clear_bindings(this.pointer);
    if (Array.isArray(parameters)) parameters.forEach((cell: Cell, index) => this.bindAt(index + 1, cell));
    else for (const [name, cell] of Object.entries(parameters)) this.bindAt(this.indexOf(name), cell);
    return this;
  }

  step(): boolean {
    if (this.pointer === 0) throw new RowlensError('closed', 'The statement is finished, or its database is closed.');
    this.engine.random = this.random;
    const code = this.engine.api.sqlite3_step(this.pointer);
    this.engine.verify(this.db, code);
    return code === ResultCode.Row;
  }

  stored(column: number): Stored {
    return this.engine.api.sqlite3_column_type(this.pointer, column) as Stored;
  }

  number(column: number): number {
    return this.engine.api.sqlite3_column_double(this.pointer, column);
  }

  text(column: number): string | InvalidText {
    return decodeStoredText(this.bytesAt(this.engine.api.sqlite3_column_text(this.pointer, column), column));
  }

  /** The UTF-8 of a TEXT value, unchecked. Good until the next call into SQLite. */
  textBytes(column: number): ByteSpan {
    const { api, heap } = this.engine;
    return heap.span(api.sqlite3_column_text(this.pointer, column), api.sqlite3_column_bytes(this.pointer, column));
  }

  cell(column: number): Cell {
    switch (this.stored(column)) {
      case Stored.Integer: {
        // sql.js does not export sqlite3_column_int64.
        const rounded = this.number(column);
        return BigInt(Number.isSafeInteger(rounded) ? rounded : (this.text(column) as string));
      }
      case Stored.Real:
        return this.number(column);
      case Stored.Text:
        return this.text(column);
      case Stored.Blob:
        return this.bytesAt(this.engine.api.sqlite3_column_blob(this.pointer, column), column).slice();
      case Stored.Null:
        return null;
    }
  }

  row(): Cell[] {
    return this.columns.map((_, column) => this.cell(column));
  }

  reset(): void {
    this.engine.api.sqlite3_reset(this.pointer);
  }

  finalize(): void {
    this.engine.api.sqlite3_finalize(this.pointer);
    this.pointer = 0;
    this.onFinalize(this);
  }

  private bytesAt(pointer: Pointer, column: number): Uint8Array {
    return this.engine.heap.bytes(pointer, this.engine.api.sqlite3_column_bytes(this.pointer, column));
  }

  private indexOf(name: string): number {
    const { api, heap } = this.engine;
    const index = heap.lend(name, (text) => api.sqlite3_bind_parameter_index(this.pointer, text));
    if (index === 0) throw new RowlensError('bad-parameter', `The statement has no parameter named ${name}.`);
    return index;
  }

  private bindAt(index: number, cell: Cell): void {
    this.engine.verify(this.db, this.callBind(index, cell));
  }

  private callBind(index: number, cell: Cell): number {
    const { api, heap } = this.engine;
    if (cell === null) return api.sqlite3_bind_blob(this.pointer, index, 0, 0, 0);
    if (typeof cell === 'number') return api.sqlite3_bind_double(this.pointer, index, cell);
    if (typeof cell === 'bigint') {
      if (BigInt.asIntN(64, cell) !== cell) {
        throw new RowlensError('bad-parameter', `${cell} does not fit in 64 bits. Pass it as text or as a number.`);
      }
      return api.sqlite3_bind_int64(this.pointer, index, cell);
    }
    const bind = typeof cell === 'string' || isInvalidText(cell) ? api.sqlite3_bind_text : api.sqlite3_bind_blob;
    const content = isInvalidText(cell) ? cell.invalidText : cell;
    return heap.lend(content, (bytes, length) => bind(this.pointer, index, bytes, length, COPY_VALUE));
  }
}
