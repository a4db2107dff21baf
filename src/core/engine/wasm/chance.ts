// A clock that stands still and seeded random numbers, for runs that must give the same result each time.
import { FIXED_TIME } from '../../random';
import type { Engine } from './engine';
import { type Pointer, ResultCode } from './wasm-sqlite';

type SqlFunction = [name: string, parameters: number, Pointer];

/** The offset of `xCurrentTimeInt64` in `struct sqlite3_vfs`. */
const VFS_CLOCK = 72;
/** In milliseconds since the first Julian day. */
const UNIX_EPOCH = 210_866_760_000_000;
const UTF8_AND_INNOCUOUS = 0x200001;
const COPY_VALUE = -1;
const MAX_BLOB = 2 ** 24;

const installed = new WeakMap<Engine, SqlFunction[]>();

/** An engine has one clock for all its connections, so this asks which of them is running. */
function install(engine: Engine): SqlFunction[] {
  const { api, heap, sqlite } = engine;
  const clock = (_vfs: Pointer, out: Pointer): number => {
    heap.words().setBigInt64(out >>> 0, BigInt((engine.random ? FIXED_TIME : Date.now()) + UNIX_EPOCH), true);
    return ResultCode.Ok;
  };
  heap.setInt(sqlite.vfs + VFS_CLOCK, sqlite.addFunction(clock, 'ii'));
  const random = (context: Pointer): void =>
    api.sqlite3_result_int64(context, BigInt.asIntN(64, BigInt(`0x${engine.random!.hex(16)}`)));
  const randomBlob = (context: Pointer, _count: number, values: Pointer): void => {
    const length = Math.min(Math.max(1, api.sqlite3_value_int(heap.getInt(values))), MAX_BLOB);
    const bytes = Uint8Array.from({ length }, () => engine.random!.below(256));
    heap.lend(bytes, (pointer) => api.sqlite3_result_blob(context, pointer, length, COPY_VALUE));
  };
  return [
    ['random', 0, sqlite.addFunction(random, 'iii', 'v')],
    ['randomblob', 1, sqlite.addFunction(randomBlob, 'iii', 'v')],
  ];
}

/** Every statement of the connection must then have a `random`. */
export function takeOverChance(engine: Engine, db: Pointer): void {
  if (!installed.has(engine)) installed.set(engine, install(engine));
  for (const [name, count, pointer] of installed.get(engine)!) {
    const create = (text: Pointer): number =>
      engine.api.sqlite3_create_function_v2(db, text, count, UTF8_AND_INNOCUOUS, 0, pointer, 0, 0, 0);
    engine.verify(db, engine.heap.lend(name, create));
  }
}
