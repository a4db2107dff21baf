import type { Command } from 'commander';

/**
 * Each module in `commands/` exports one as its default. Every run loads them all to parse its arguments,
 * so they import what does the work only once their action runs.
 */
export interface CommandModule {
  /** The place in `rowlens --help`. */
  order: number;
  register(program: Command): void;
}

/** What could not be done wins over what was found. */
export const ExitStatus = { Passed: 0, Findings: 1, Failed: 2 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

export function raiseExitStatus(status: ExitStatus): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}
