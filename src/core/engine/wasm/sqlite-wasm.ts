import initSqliteWasm from '@sqlite.org/sqlite-wasm';
import { type CApi, instantiateFrom, type Pointer, type WasmSqlite } from './wasm-sqlite';

interface Exports extends CApi {
  sqlite3_vfs_find(name: Pointer): Pointer;
  sqlite3__wasm_db_config_ip(db: Pointer, option: number, value: number, out: Pointer): number;
}

interface Library {
  wasm: {
    exports: Exports;
    memory: WebAssembly.Memory;
    installFunction(callback: (...values: never[]) => number | void, signature: string): Pointer;
  };
}

const DOUBLE_QUOTED_STRINGS = [1013, 1014];

/** The second engine, for FTS5 and R*Tree. */
export async function startSqliteWasm(compiled: WebAssembly.Module): Promise<WasmSqlite> {
  // Left alone, it would start workers and claim browser storage for file systems that rowlens never uses.
  const vfs = { opfs: true, 'opfs-vfs': true, 'opfs-sahpool': true, 'opfs-wl': true };
  Object.assign(globalThis, { sqlite3ApiConfig: { disable: { vfs } } });
  const start = initSqliteWasm as unknown as (configuration: object) => Promise<Library>;
  const { wasm } = await start({ instantiateWasm: instantiateFrom(compiled) });
  return {
    api: wasm.exports,
    memory: wasm.memory,
    vfs: wasm.exports.sqlite3_vfs_find(0),
    addFunction: (callback, parameters, returns = 'i') => wasm.installFunction(callback, `${returns}(${parameters})`),
    // Phones accept "text" as a string, and this build does only when told to.
    configure: (db) =>
      DOUBLE_QUOTED_STRINGS.forEach((option) => wasm.exports.sqlite3__wasm_db_config_ip(db, option, 1, 0)),
  };
}
