import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EngineName, Host } from '../core/engine/host';
import { RowlensError } from '../core/errors';
import { openDescriptor } from './file-source';

/** Where the engines are when this file runs as source, in tests. The build puts them beside it. */
const IN_PACKAGES: Record<EngineName, string> = {
  'sql.js': 'sql.js/dist/sql-wasm-browser.wasm',
  'sqlite-wasm': '@sqlite.org/sqlite-wasm/dist/sqlite3.wasm',
};

function enginePath(engine: EngineName): string {
  const built = join(import.meta.dirname, `${engine}.wasm`);
  return existsSync(built) ? built : join(import.meta.dirname, '../../node_modules', IN_PACKAGES[engine]);
}

export const nodeHost: Host = {
  // After an asynchronous compile, Node's event loop stands still until V8's optimiser has finished too.
  compileEngine: async (engine) => new WebAssembly.Module(readFileSync(enginePath(engine))),
  openHandle(handle) {
    if (handle.kind === 'descriptor') return openDescriptor(handle);
    throw new RowlensError('bad-argument', `Node cannot read a ${handle.kind}. Pass a path or bytes.`);
  },
};
