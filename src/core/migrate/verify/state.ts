import type { Database } from '../../engine/database';
import type { Finding, Place } from '../../finding';
import { quirksOf } from './drift';
import type { Span } from './verify-report';

/** A difference from a fresh install, with the step that brought it about. A later step may mend it. */
export interface Drift {
  finding: Finding;
  edge: Span & Place;
  example: string;
  /** Whether that step did so on some databases only. */
  isPartial: boolean;
}

/** One structure that databases of a version have, without a user's rows. */
export interface State {
  db: Database;
  /** A first install that leads to it. */
  origin: number;
  drift: Map<string, Drift>;
  /** The last version that had an export to compare it with, where the steps since then had none. */
  uncomparedSince?: number;
  /** The tables in which it differs from the first state of its version, folded. */
  oddTables?: Set<string>;
}

/**
 * Each old version leads to a structure of its own, and walking them all would take the square of their number. So a
 * state goes on only if it differs from the first in some way that no other does. The rest are closed.
 */
export function distinctStates(states: State[]): State[] {
  const [first, ...others] = states;
  if (!first) return [];
  const seen = new Set(first.drift.keys());
  const distinct = others
    .toSorted((a, b) => a.origin - b.origin)
    .flatMap((state) => {
      const quirks = quirksOf(state.db, first.db);
      const count = seen.size;
      for (const key of [...quirks.keys(), ...state.drift.keys()]) seen.add(key);
      if (seen.size > count) return { ...state, oddTables: new Set(quirks.values()) };
      state.db.close();
      return [];
    });
  return [{ ...first, oddTables: undefined }, ...distinct];
}
