import { expose, wrap } from 'comlink';
import { reopenDatabase } from '../src/core/engine/database';
import { loadEngine } from '../src/core/engine/wasm/engine';
import { messageOf } from '../src/core/errors';
import { emptyFirstPage } from '../src/core/storage/header';
import { browserHost } from './host';
import { forgetDatabase, withDatabase } from './open-databases';
import type { Call, CallbackRef, Failure, PageApi, WorkerApi } from './protocol';

type Service = Record<string, (...parameters: unknown[]) => unknown>;
type Services = Record<string, () => Promise<unknown>>;

const WARMING_RUNS = 30;

let hasWork = false;

const page = wrap<PageApi>(self);

const isCallback = (value: unknown): value is CallbackRef =>
  typeof value === 'object' && value !== null && 'rowlensCallback' in value;

const revive = (value: unknown): unknown =>
  isCallback(value) ? (...parameters: unknown[]) => page.callBack(value.rowlensCallback, parameters) : value;

function failureOf(error: unknown): Failure {
  const fields = Object.entries(error ?? {}).filter(([, value]) => typeof value !== 'function');
  const { name = 'Error', stack } = error instanceof Error ? error : {};
  return { ...Object.fromEntries(fields), name, message: messageOf(error), stack };
}

async function run(services: Services, { service, name, parameters, database }: Call): Promise<unknown> {
  hasWork = true;
  const loading = services[`./services/${service}.ts`]!() as Promise<Service>;
  const call = async (...first: unknown[]): Promise<unknown> =>
    (await loading)[name]!(...first, ...parameters.map(revive));
  return database ? withDatabase(database, call) : call();
}

/** WebAssembly is compiled as it first runs, and again once it has run often. Both are best done before the drop. */
async function warmEngine(): Promise<void> {
  const main = { kind: 'bytes', bytes: emptyFirstPage(4096) } as const;
  for (let run = 0; run < WARMING_RUNS && !hasWork; run++) {
    (await reopenDatabase({ name: 'empty', main, options: {} }, browserHost)).close();
    // Lets a drop go first.
    await new Promise((resume) => setTimeout(resume));
  }
}

export function serve(services: Services): void {
  expose({
    async start(lock) {
      await new Promise<void>((held) => {
        if (!navigator.locks) held();
        else navigator.locks.request(lock, () => new Promise(() => held())).catch(() => held());
      });
      // Whatever needs the engine loads it again, and reports the failure.
      loadEngine('sql.js', browserHost).catch(() => undefined);
    },
    warmEngine: () => warmEngine().catch(() => undefined),
    preload(names) {
      for (const name of names) services[`./services/${name}.ts`]!().catch(() => undefined);
    },
    call: (call) =>
      run(services, call).then(
        (value) => ({ value }),
        (error: unknown) => ({ failure: failureOf(error) }),
      ),
    forget: forgetDatabase,
  } satisfies WorkerApi);
}
