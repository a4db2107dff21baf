// Chance is fixed, so that the same project gives the same report.
import type { Interpreter } from '../interpreter/interpreter';

const DRAWN = new WeakMap<Interpreter, number>();

/** In lower case. No two of one interpreter are alike. */
export function nextUuid(interpreter: Interpreter): string {
  const count = (DRAWN.get(interpreter) ?? 0) + 1;
  DRAWN.set(interpreter, count);
  return `5eed0000-0000-4000-8000-${count.toString(16).padStart(12, '0')}`;
}
