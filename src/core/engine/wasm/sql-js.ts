// Everything that leans on the insides of sql.js is in this file, and its version is pinned.
import initSqlJs from 'sql.js/dist/sql-wasm-browser.js';
import { Heap } from './heap';
import { type CApi, instantiateFrom, type Pointer, type WasmSqlite } from './wasm-sqlite';

interface EmscriptenModule extends Record<string, unknown> {
  addFunction(callback: (...values: never[]) => number | void, signature: string): Pointer;
}

export async function startSqlJs(compiled: WebAssembly.Module): Promise<WasmSqlite> {
  let exported: unknown[] = [];
  const instantiateWasm = instantiateFrom(compiled, (instance) => (exported = Object.values(instance.exports)));
  const module = (await initSqlJs({ instantiateWasm })) as EmscriptenModule;
  // Emscripten exports each C function under its name with an underscore before it.
  const functions = Object.entries(module).flatMap(([name, value]) =>
    name[0] === '_' ? [[name.slice(1), value]] : [],
  );
  const sqlite: WasmSqlite = {
    api: Object.fromEntries(functions) as CApi,
    memory: exported.find((value) => value instanceof WebAssembly.Memory)!,
    vfs: 0,
    addFunction: (callback, parameters, returns = 'i') => module.addFunction(callback, returns + parameters),
  };
  return { ...sqlite, vfs: findDefaultVfs(sqlite) };
}

/** sql.js does not export sqlite3_vfs_find, but a connection's first field is its VFS. */
function findDefaultVfs(sqlite: WasmSqlite): Pointer {
  const heap = new Heap(sqlite);
  return heap.lend(new Uint8Array(4), (out) => {
    heap.lend(':memory:', (name) => sqlite.api.sqlite3_open(name, out));
    const db = heap.getInt(out);
    const vfs = heap.getInt(db);
    sqlite.api.sqlite3_close_v2(db);
    return vfs;
  });
}
