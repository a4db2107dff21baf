import { useMemo } from 'react';
import type { Severity } from '../../core/finding';
import { countOf } from '../../core/plain-text';
import type { OpenDatabase } from '../state';

export type Tally = Record<Severity, number>;

export interface TableTally extends Tally {
  columns: Map<string, Tally>;
}

export function worstOf(tally: Tally | undefined): Severity | undefined {
  return (['error', 'warning'] as const).find((severity) => tally?.[severity]);
}

export function describeTally(tally: Tally): string {
  const severities = (['error', 'warning'] as const).filter((severity) => tally[severity] > 0);
  return severities.map((severity) => countOf(tally[severity], severity)).join(', ');
}

/** By table. These count every finding, where the report lists only the first. */
export function useFindingTallies({ check: { groups } }: OpenDatabase): ReadonlyMap<string, TableTally> {
  return useMemo(() => {
    const tallies = new Map<string, TableTally>();
    for (const { table, column, severity, count } of groups ?? []) {
      if (table === undefined) continue;
      const tally = tallies.get(table) ?? { error: 0, warning: 0, columns: new Map<string, Tally>() };
      tallies.set(table, tally);
      tally[severity] += count;
      if (column === undefined) continue;
      const ofColumn = tally.columns.get(column) ?? { error: 0, warning: 0 };
      tally.columns.set(column, { ...ofColumn, [severity]: ofColumn[severity] + count });
    }
    return tallies;
  }, [groups]);
}
