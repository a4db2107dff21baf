export type Seed = Uint8Array | string;

/** The default export of each file in `targets/`. It runs outside Vitest, and must not import it. */
export interface FuzzTarget {
  /** Small valid inputs, the same on every run. A seed that is JSON also has its values swapped for others. */
  seeds(): Seed[] | Promise<Seed[]>;
  /** May reject the input with a RowlensError. Any other error fails the run, so it can assert with `node:assert`. */
  run(input: Uint8Array, seedIndex: number): unknown;
  /** Words of the format, which mutations insert. */
  words?: string[];
  /** The share of the cases, 1 by default. Lower it for a target that takes more than a few milliseconds a case. */
  weight?: number;
}

export const asText = (input: Uint8Array) => new TextDecoder().decode(input);
