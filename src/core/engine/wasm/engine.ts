import { isDamage } from '../../errors';
import type { Random } from '../../random';
import type { EngineName, Host } from '../host';
import { SqlError } from '../sql-error';
import { FileSystem } from './file-system';
import { Heap } from './heap';
import { type CApi, type Pointer, ResultCode, type WasmSqlite } from './wasm-sqlite';

export class Engine {
  readonly api: CApi;
  readonly heap: Heap;
  readonly files: FileSystem;
  /** Room for the two pointers that a call can hand back. */
  readonly out: Pointer;
  /** That of the statement that is running, if its connection is repeatable. */
  random: Random | undefined;

  constructor(
    readonly name: EngineName,
    readonly sqlite: WasmSqlite,
  ) {
    this.api = sqlite.api;
    this.heap = new Heap(sqlite);
    this.files = new FileSystem(sqlite, this.heap);
    this.out = this.api.malloc(8);
  }

  /** Throws what went wrong in the call that returned `code`, if anything did. */
  verify(db: Pointer, code: number): void {
    const succeeded = code === ResultCode.Ok || code === ResultCode.Row || code === ResultCode.Done;
    const { failure } = this.files;
    if (failure !== undefined) {
      this.files.failure = undefined;
      // An integrity check reports a page that it cannot read and goes on.
      if (!succeeded || !isDamage(failure)) throw failure;
    }
    if (!succeeded) {
      throw new SqlError(this.heap.cString(this.api.sqlite3_errmsg(db)), this.api.sqlite3_extended_errcode(db));
    }
  }
}

const STARTERS: Record<EngineName, () => Promise<(compiled: WebAssembly.Module) => Promise<WasmSqlite>>> = {
  'sql.js': async () => (await import('./sql-js')).startSqlJs,
  'sqlite-wasm': async () => (await import('./sqlite-wasm')).startSqliteWasm,
};

const engines = new Map<EngineName, Promise<Engine>>();

/** Each engine starts once in a thread. Call this early to have it ready. */
export function loadEngine(name: EngineName, host: Host): Promise<Engine> {
  let engine = engines.get(name);
  if (!engine) {
    engine = Promise.all([host.compileEngine(name), STARTERS[name]()]).then(
      async ([compiled, start]) => new Engine(name, await start(compiled)),
    );
    engine.catch(() => engines.delete(name));
    engines.set(name, engine);
  }
  return engine;
}
