import type { CheckName, DatabaseReport, Finding } from '../finding';
import type { RowSet } from './row-set';

export type GroupKey = Pick<Finding, 'severity' | 'kind' | 'table' | 'column' | 'rule'>;

/** The findings of one rule in one column. */
export interface FindingGroup extends GroupKey {
  count: number;
  rows: RowSet;
  /** The first of them, as many as the `examples` option asks for. */
  findings: Finding[];
}

/** Plain data, so that it can cross to the page. */
export interface CheckResult {
  report: DatabaseReport;
  groups: FindingGroup[];
  /** By table, the rows with an error or a warning. */
  flagged: Map<string, RowSet>;
}

export interface CheckProgress {
  check: CheckName;
  table?: string;
  /** What SQLite's own rules are doing, as a sentence. */
  step?: string;
  /** How much of the schema check is done, from 0 to 1. */
  fraction: number;
}
