import type { Finding } from '../finding';

/** What an entry and the findings that it accepts have in common. It holds no stored value and no line number. */
export interface Subject extends Pick<Finding, 'rule' | 'table' | 'column' | 'step'> {
  /** The versions that a step leads between, where it is known by those and not by its name. */
  from?: number;
  to?: number;
}

export interface AcceptedEntry extends Subject {
  /** Only in a file that serves several databases. An entry without one holds for each. */
  database?: string;
  /** Such an entry does not accept an error. */
  severity?: 'warning';
  /** The most rows that are accepted. Any number, where it is left out. */
  rows?: number;
  /** The same for findings that name no row. */
  findings?: number;
  /** Of the statements that were accepted. Any statements, where it is left out. */
  checksum?: string;
  reason?: string;
}

/** An entry that accepts nothing, because there is now more than it allows, or other statements. */
export interface ExceededEntry {
  entry: AcceptedEntry;
  rows?: number;
  findings?: number;
  checksum?: string;
}

/** What a report says of an accepted file. */
export interface Acceptance {
  /** How many findings were accepted, listed or not. */
  count: number;
  exceeded: ExceededEntry[];
  /** Entries that matched nothing. */
  stale: AcceptedEntry[];
}

/** In the order in which they are written, which is also the order of sorting. */
export const ENTRY_FIELDS = {
  database: 'text',
  from: 'number',
  to: 'number',
  step: 'text',
  table: 'text',
  column: 'text',
  rule: 'text',
  severity: 'warning',
  rows: 'count',
  findings: 'count',
  checksum: 'text',
  reason: 'text',
} as const satisfies Record<keyof AcceptedEntry, string>;

export const FIELD_NAMES = Object.keys(ENTRY_FIELDS) as (keyof AcceptedEntry)[];

/** With its fields in order, and none that is undefined. */
export function tidyEntry(entry: AcceptedEntry): AcceptedEntry {
  const fields = FIELD_NAMES.flatMap((name) => (entry[name] === undefined ? [] : [[name, entry[name]]]));
  return Object.fromEntries(fields) as AcceptedEntry;
}

export function subjectOf({ rule, table, column, step, from, to }: Subject): Subject {
  return tidyEntry({ rule, table, column, from, to, step: from === undefined && to === undefined ? step : undefined });
}

export const subjectKey = (subject: Subject): string => JSON.stringify(subjectOf(subject));
