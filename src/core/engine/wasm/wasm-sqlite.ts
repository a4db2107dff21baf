export type Pointer = number;

/** The part of SQLite's C interface that both engines export. */
export interface CApi {
  malloc(size: number): Pointer;
  free(pointer: Pointer): void;
  sqlite3_open(name: Pointer, out: Pointer): number;
  sqlite3_close_v2(db: Pointer): number;
  sqlite3_errmsg(db: Pointer): Pointer;
  sqlite3_extended_errcode(db: Pointer): number;
  sqlite3_changes(db: Pointer): number;
  sqlite3_prepare_v2(db: Pointer, sql: Pointer, length: number, out: Pointer, tail: Pointer): number;
  sqlite3_step(statement: Pointer): number;
  sqlite3_reset(statement: Pointer): number;
  sqlite3_clear_bindings(statement: Pointer): number;
  sqlite3_finalize(statement: Pointer): number;
  sqlite3_bind_parameter_index(statement: Pointer, name: Pointer): number;
  sqlite3_bind_int64(statement: Pointer, index: number, value: bigint): number;
  sqlite3_bind_double(statement: Pointer, index: number, value: number): number;
  sqlite3_bind_text(statement: Pointer, index: number, bytes: Pointer, length: number, destructor: number): number;
  sqlite3_bind_blob(statement: Pointer, index: number, bytes: Pointer, length: number, destructor: number): number;
  sqlite3_create_function_v2(
    db: Pointer,
    name: Pointer,
    parameters: number,
    flags: number,
    ...pointers: Pointer[]
  ): number;
  sqlite3_value_int(value: Pointer): number;
  sqlite3_result_int64(context: Pointer, value: bigint): void;
  sqlite3_result_blob(context: Pointer, bytes: Pointer, length: number, destructor: number): void;
  sqlite3_column_count(statement: Pointer): number;
  sqlite3_column_name(statement: Pointer, column: number): Pointer;
  sqlite3_column_type(statement: Pointer, column: number): number;
  sqlite3_column_double(statement: Pointer, column: number): number;
  sqlite3_column_text(statement: Pointer, column: number): Pointer;
  sqlite3_column_blob(statement: Pointer, column: number): Pointer;
  sqlite3_column_bytes(statement: Pointer, column: number): number;
}

/** One instance of SQLite as WebAssembly. */
export interface WasmSqlite {
  api: CApi;
  memory: WebAssembly.Memory;
  /** The address of the default `sqlite3_vfs`. */
  vfs: Pointer;
  /** Makes a C function pointer. `parameters` has an `i` for each int and a `j` for each int64, and `v` is void. */
  addFunction(callback: (...values: never[]) => number | void, parameters: string, returns?: 'i' | 'v'): Pointer;
  configure?(db: Pointer): void;
}

export const ResultCode = {
  Ok: 0,
  IoError: 10,
  Corrupt: 11,
  NotFound: 12,
  NotADatabase: 26,
  Row: 100,
  Done: 101,
  ShortRead: 522,
} as const;

/** The hook through which Emscripten takes a module that is already compiled. */
export function instantiateFrom(
  module: WebAssembly.Module,
  onInstance?: (instance: WebAssembly.Instance) => void,
): (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => void {
  return (imports, receive) => {
    const instance = new WebAssembly.Instance(module, imports);
    onInstance?.(instance);
    receive(instance);
  };
}
