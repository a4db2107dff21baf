import type { Place } from '../finding';
import type { Interpreter } from '../source-code/interpreter/interpreter';
import { NotUnderstood, Thrown, type Unknown } from '../source-code/values';
import type { StepLabel } from './sql-step';
import { type Step, type StepConnection, StepFailure, UnreadStep, unreadStep } from './step';

/** `spansSteps`: it is one call through several steps, of which only one has to be supplied. */
type CodeLabel = StepLabel & Place & { spansSteps?: boolean };

/** Why a step cannot run, and how to supply it. */
export function unreadReason(what: string, { to, spansSteps }: Pick<CodeLabel, 'to' | 'spansSteps'>): string {
  const step = spansSteps
    ? 'the step that this code is part of'
    : to === undefined
      ? 'it'
      : `the step to version ${to}`;
  return `${what} is not understood, so this migration was not run. Supply ${step} as a .sql file or a command, under "steps" in rowlens.config.json`;
}

/** For a step of which it is known in advance that it cannot be read. */
export function unknownStep(label: StepLabel & Place, { place, what }: Unknown | NotUnderstood): Step {
  return unreadStep(label, new UnreadStep(place, unreadReason(what, label)));
}

/** A step in the app's own code. `run` calls into it through the interpreter, with a stand-in for its database. */
export function codeStep(
  label: CodeLabel,
  interpreter: Interpreter,
  run: (connection: StepConnection) => unknown,
): Step {
  return {
    ...label,
    sql: '',
    run(connection) {
      interpreter.restart();
      interpreter.onCondition = (operands) => connection.noteCondition?.(operands);
      try {
        run(connection);
      } catch (error) {
        if (error instanceof NotUnderstood) connection.giveUp(error.place, unreadReason(error.what, label));
        if (!(error instanceof Thrown)) throw error;
        throw new StepFailure(
          error.place,
          `The migration throws ${error.type}${error.message && `: ${error.message}`}`,
        );
      } finally {
        interpreter.onCondition = undefined;
      }
    },
  };
}
