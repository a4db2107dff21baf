import { type Paint, type Tone, unpainted } from '../core/report/findings-text';

const CODES: Record<Tone, number> = { error: 31, warning: 33, good: 32, strong: 1, quiet: 2 };

/** Colour on a terminal only, and not under NO_COLOR. */
export function paintFor(out: string | undefined): Paint {
  const takesColour = out === undefined && process.stdout.isTTY && process.stdout.hasColors();
  return takesColour ? (tone, text) => `\u001b[${CODES[tone]}m${text}\u001b[0m` : unpainted;
}
