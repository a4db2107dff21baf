import { StepFailure, UnreadStep } from '../../src/core/frameworks/step';

const connection = {
  run: () => ({ columns: [], rows: [] }),
  report() {},
  giveUp(place, reason) {
    throw new UnreadStep(place, reason);
  },
};

/** On a database without rows. A step may fail or be unread, and nothing else. */
export async function runSteps(steps) {
  for (const step of steps) {
    try {
      await step.run(connection);
    } catch (error) {
      if (!(error instanceof UnreadStep || error instanceof StepFailure)) throw error;
    }
  }
}
