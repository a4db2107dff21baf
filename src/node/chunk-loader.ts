// Parsing and compiling rowlens takes longer than checking a small database. So the build keeps V8's bytecode beside
// each chunk. Another version of Node refuses it and compiles the source as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

const requireBuiltIn = createRequire(import.meta.filename);
const loaded = new Map<string, { script: Script; exports: unknown }>();

const bytecodePath = (path: string): string => `${path}.bytecode`;

export type Flags = readonly [changed: string, defaults: string];

let flags: Flags | undefined;

const setFlags = (text: string): void =>
  (requireBuiltIn('node:v8') as typeof import('node:v8')).setFlagsFromString(text);

/** V8 refuses bytecode, Node's own too, that was stored under other flags. */
function underDefaultFlags<Value>(act: () => Value): Value {
  if (!flags) return act();
  setFlags(flags[1]);
  try {
    return act();
  } finally {
    setFlags(flags[0]);
  }
}

/** Changes V8's flags from here on, or puts the defaults back. */
export function runUnderFlags(next: Flags | undefined): void {
  if (flags) setFlags(flags[1]);
  flags = next;
  if (flags) setFlags(flags[0]);
}

/** `require` for the built files, which name each other as `./name.cjs`. */
export function loadChunk(name: string): unknown {
  if (!name.startsWith('./')) return underDefaultFlags(() => requireBuiltIn(name));
  const path = join(import.meta.dirname, name);
  // A second copy of this file would have flags of its own.
  if (path === import.meta.filename) return requireBuiltIn(path);
  const known = loaded.get(path);
  if (known) return known.exports;
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
  const cachedData = existsSync(bytecodePath(path)) ? readFileSync(bytecodePath(path)) : undefined;
  const module = { script: underDefaultFlags(() => new Script(source, { filename: path, cachedData })), exports: {} };
  loaded.set(path, module);
  module.script.runInThisContext()(module.exports, loadChunk, module, path, import.meta.dirname);
  return module.exports;
}

/** For the build, after a run: what that run compiled is included. */
export function saveBytecode(): void {
  runUnderFlags(undefined);
  for (const [path, { script }] of loaded) writeFileSync(bytecodePath(path), script.createCachedData());
}
