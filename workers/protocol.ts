import type { DatabaseRecipe } from '../src/core/engine/database';

/** Stands for a function among a call's arguments. */
export interface CallbackRef {
  rowlensCallback: number;
}

export interface Call {
  service: string;
  name: string;
  parameters: unknown[];
  /** Given to the service first. The recipe comes only with the first call that names the key. */
  database?: { key: string; recipe?: DatabaseRecipe };
}

/** An error's own plain fields, which a structured clone would drop. */
export interface Failure extends Record<string, unknown> {
  name: string;
  message: string;
}

export type Outcome = { value: unknown } | { failure: Failure };

export interface WorkerApi {
  /** Holds the lock for as long as the worker lives, and loads the engine. */
  start(lock: string): Promise<void>;
  /** Loads services ahead of their first call. */
  preload(services: string[]): void;
  call(call: Call): Promise<Outcome>;
  forget(key: string): void;
}

/** Served on the same port as the results, so that every callback arrives before its call ends. */
export interface PageApi {
  callBack(id: number, parameters: unknown[]): unknown;
}
