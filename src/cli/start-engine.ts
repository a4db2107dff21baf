import { setFlagsFromString } from 'node:v8';
import { loadEngine } from '../core/engine/wasm/engine';
import type { DatabaseFiles } from '../core/files/input-file';
import { MIB } from '../core/files/limits';
import { nodeHost } from '../node/host';

const BYTES_WORTH_OPTIMISING = 16 * MIB;

/** Each is what to set while the engine is compiled, and V8's default, without which stored bytecode is refused. */
const NEVER_OPTIMISE = [
  '--no-wasm-dynamic-tiering --no-wasm-tier-up --no-wasm-lazy-compilation',
  '--wasm-dynamic-tiering --wasm-tier-up --wasm-lazy-compilation',
] as const;
const OPTIMISE_WHAT_IS_HOT = ['--wasm-tiering-budget=1000000000', '--wasm-tiering-budget=1800000'] as const;

const sizeOf = ({ main, wal }: DatabaseFiles): number => main.size + (wal?.size ?? 0);

/**
 * V8 sets about optimising SQLite after a few statements, and Node waits for that before it exits, for longer than a
 * small job takes. `databases` are all that will be read, if that is known. A failure shows when the engine is needed.
 */
export function startEngine(databases?: DatabaseFiles[]): void {
  const isSmall = databases?.every((files) => sizeOf(files) < BYTES_WORTH_OPTIMISING);
  const [flags, defaults] = isSmall ? NEVER_OPTIMISE : OPTIMISE_WHAT_IS_HOT;
  setFlagsFromString(flags);
  loadEngine('sql.js', nodeHost).catch(() => undefined);
  setFlagsFromString(defaults);
}
