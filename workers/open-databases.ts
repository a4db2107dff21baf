import { type Database, type DatabaseRecipe, reopenDatabase } from '../src/core/engine/database';
import { browserHost } from './host';

interface Held {
  recipe: DatabaseRecipe;
  opened?: Promise<Database>;
  calls: Set<Promise<unknown>>;
}

const held = new Map<string, Held>();

export async function withDatabase<Value>(
  { key, recipe }: { key: string; recipe?: DatabaseRecipe },
  use: (db: Database) => Value,
): Promise<Value> {
  if (recipe) held.set(key, { recipe, calls: new Set() });
  const entry = held.get(key)!;
  entry.opened ??= reopenDatabase(entry.recipe, browserHost).catch((error: unknown) => {
    entry.opened = undefined;
    throw error;
  });
  const call = entry.opened.then(use);
  entry.calls.add(call);
  try {
    return await call;
  } finally {
    entry.calls.delete(call);
  }
}

/** Closes it once the calls that use it have ended. */
export async function forgetDatabase(key: string): Promise<void> {
  const entry = held.get(key);
  held.delete(key);
  await Promise.allSettled(entry?.calls ?? []);
  (await entry?.opened)?.close();
}
