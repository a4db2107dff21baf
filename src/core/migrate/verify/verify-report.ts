import type { Acceptance } from '../../accepted/entry';
import type { DiffFinding, FindingCounts } from '../../diff/diff-report';
import type { Place } from '../../finding';

/** The versions that a step leads between. */
export interface Span {
  from: number;
  to: number;
}

export interface VerifiedStep extends Span, Place {
  name: string;
  /** `failed`: it ran and has an error finding, accepted or not. */
  status: 'passed' | 'failed' | 'not-run' | 'missing';
  /** Why it was not run. */
  reason?: string;
}

export interface VerifyFinding extends Omit<DiffFinding, 'rowid' | 'key' | 'examples'>, Span {
  file: string;
  line: number;
  /** What the rows must be like, as the message says it. Absent where it needs none. */
  when?: string;
  /** Set where only those run into it who first installed one of these versions. */
  versions?: number[];
  /** A script for native SQLite that builds version `from` with the fewest rows that show it. */
  example?: string;
  /** Of the statements that bring it about, where it concerns rows. An accepted entry holds only while they stay so. */
  checksum?: string;
  /** The real database that showed it, where no generated rows did. It then has no example. */
  fixture?: string;
}

/** Something that a step's verdict does not cover, such as a statement that met no rows. */
export interface Untried extends Partial<Span>, Partial<Place> {
  table?: string;
  reason: string;
}

export interface VerifiedDatabase extends FindingCounts, Place {
  name: string;
  framework: string;
  version: number;
  platform: string;
  platformReason: string;
  /** Oldest first, as are the findings. */
  steps: VerifiedStep[];
  findings: VerifyFinding[];
  accepted: VerifyFinding[];
  /** Only with a file of accepted findings. */
  acceptance?: Acceptance;
  unchecked: Untried[];
  notes: string[];
}

/** What `rowlens verify` prints as JSON. */
export interface VerifyReport {
  formatVersion: 1;
  seed: number;
  databases: VerifiedDatabase[];
}

/** A finding that needs an older start than its step's is still that step's. */
export function stepOfFinding<Step extends Span>(steps: Step[], finding: Span): Step | undefined {
  const ending = steps.filter(({ to }) => to === finding.to);
  return ending.find(({ from }) => from === finding.from) ?? ending.findLast(({ from }) => from >= finding.from);
}
