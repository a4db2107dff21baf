import { loadEngine } from '../core/engine/wasm/engine';
import type { DatabaseFiles } from '../core/files/input-file';
import { MIB } from '../core/files/limits';
import { type Flags, runUnderFlags } from '../node/chunk-loader';
import { nodeHost } from '../node/host';

const SMALL_BYTES = 16 * MIB;
const TINY_BYTES = MIB;

const IS_NODE_20 = process.versions.node.startsWith('20.');

const NEVER_OPTIMISE: Flags = [
  '--no-wasm-dynamic-tiering --no-wasm-tier-up --no-wasm-lazy-compilation',
  '--wasm-dynamic-tiering --wasm-tier-up --wasm-lazy-compilation',
];
const OPTIMISE_WHAT_IS_HOT: Flags = [
  '--wasm-tiering-budget=1000000000',
  `--wasm-tiering-budget=${IS_NODE_20 ? 1_800_000 : 13_000_000}`,
];
/** Later versions have a cheaper optimiser, and complain of this flag. */
const OPTIMISE_ONLY_LONG_LOOPS: Flags | undefined = IS_NODE_20
  ? ['--interrupt-budget=1000000', '--interrupt-budget=67584']
  : undefined;

/**
 * V8 sets about optimising SQLite after a few statements, and Node waits for that before it exits, for longer than a
 * small job takes. For a tiny one, optimising the JavaScript costs more than it saves too.
 * `databases` are all that will be read, if that is known. A failure shows when the engine is needed.
 */
export function startEngine(databases?: DatabaseFiles[]): void {
  const areUnder = (bytes: number): boolean | undefined =>
    databases?.every(({ main, wal }) => main.size + (wal?.size ?? 0) < bytes);
  runUnderFlags(areUnder(SMALL_BYTES) ? NEVER_OPTIMISE : OPTIMISE_WHAT_IS_HOT);
  loadEngine('sql.js', nodeHost).catch(() => undefined);
  runUnderFlags(areUnder(TINY_BYTES) ? OPTIMISE_ONLY_LONG_LOOPS : undefined);
}
