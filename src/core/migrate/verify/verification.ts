import type { LoggedStatement } from '../logged-connection';
import type { FreshInstalls } from './fresh-installs';
import type { Origins } from './origins';
import type { Results } from './results';
import type { Upgrader } from './upgrader';

/** What the parts of one database's verification share. */
export interface Verification {
  upgrader: Upgrader;
  fresh: FreshInstalls;
  origins: Origins;
  results: Results;
  seed: number;
  /** What the step from each version ran without rows, where it got to its end. */
  logs: Map<number, LoggedStatement[]>;
}
