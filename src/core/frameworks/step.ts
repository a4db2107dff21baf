import type { Cell } from '../engine/cell';
import type { Database } from '../engine/database';
import type { SqlParameters } from '../engine/statement';
import type { Finding, Place } from '../finding';

export type { Place };

export interface StatementResult {
  columns: string[];
  rows: Cell[][];
}

/** What keeps a step from being rehearsed. It says nothing of how the step fares on the phone. */
export class UnreadStep extends Error {
  constructor(
    readonly place: Place,
    /** What was not understood, and how to supply the step. */
    readonly reason: string,
  ) {
    super(reason);
  }
}

/** The app or its framework would throw here, for a reason other than SQLite's refusal. */
export class StepFailure extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}

/** All that a step can do to a database. Whoever runs the step sees each statement pass. */
export interface StepConnection {
  /** Runs one statement, written at `place`. Throws an `SqlError` where SQLite refuses it. */
  run(sql: string, place: Place, parameters?: SqlParameters): StatementResult;
  /** For a fault that does not stop the step. */
  report(finding: Finding): void;
  /** For code to tell which values one of its conditions came across. */
  noteCondition?(operands: Cell[]): void;
  /** Throws an `UnreadStep`. The step counts as not run even if the app's code catches that. */
  giveUp(place: Place, reason: string): never;
}

/** One migration, whatever it is written in. */
export interface Step extends Place {
  name: string;
  from?: number;
  to?: number;
  /** The SQL that it may run, as far as that is known in advance. It is only read, to choose an engine. */
  sql: string;
  /** It begins and commits by itself. */
  hasOwnTransaction?: boolean;
  /** What can be told without running it. */
  findings?: Finding[];
  /** Set where it is known in advance that it cannot run. `run` is then never called. */
  unread?: UnreadStep;
  /** Set where it is another program, which takes a whole file. It gives the result, and `run` is not called. */
  migrateFile?(db: Database): Promise<Database>;
  run(connection: StepConnection): void | Promise<void>;
}

export function unreadStep(step: Pick<Step, 'name' | 'from' | 'to' | keyof Place>, unread: UnreadStep): Step {
  return { ...step, sql: '', unread, run: (connection) => connection.giveUp(unread.place, unread.reason) };
}
