import type { AcceptedFindings, Scope } from '../../accepted/accepted-findings';
import { compareRanks, type Rank } from '../../check/finding-order';
import type { DiffFinding, DiffReport } from '../diff-report';

export interface VerdictOptions {
  /** Makes every loss an error, also one that may be intended. */
  strict?: boolean;
  accepted?: AcceptedFindings;
  /** 0 for all. */
  maxFindings?: number;
}

type VerdictFindings = Pick<DiffReport, 'findings' | 'errors' | 'warnings' | 'truncated' | 'accepted' | 'acceptance'>;

function inOrder(a: DiffFinding, b: DiffFinding): number {
  // A loss is about its table, even where it names one row.
  const rankOf = (finding: DiffFinding): Rank => {
    const isOnRow = finding.rowid !== undefined && finding.rows === undefined;
    return {
      ...finding,
      ref: isOnRow ? BigInt(finding.rowid!) : undefined,
      column: isOnRow ? finding.column : undefined,
    };
  };
  return compareRanks(rankOf(a), rankOf(b));
}

export const strictly = (finding: DiffFinding): DiffFinding =>
  finding.kind === 'loss' ? { ...finding, severity: 'error' } : finding;

const urgencyOf = ({ severity, kind }: DiffFinding): number =>
  2 * Number(severity === 'error') + Number(kind === 'loss');

/** Of everything that a comparison found, what counts and what is listed. */
export function verdictFindings(found: DiffFinding[], options: VerdictOptions, scope: Scope): VerdictFindings {
  const { strict, maxFindings = 1000 } = options;
  const limit = maxFindings || Infinity;
  // Accepting comes first, so that one file serves runs with and without `strict`.
  const sorted = options.accepted?.sortOut(found, scope);
  const kept = sorted?.kept ?? found;
  const counted = strict ? kept.map(strictly) : kept;
  const errors = counted.filter(({ severity }) => severity === 'error').length;
  const mostUrgent = (some: DiffFinding[]): DiffFinding[] =>
    some
      .toSorted((a, b) => urgencyOf(b) - urgencyOf(a))
      .slice(0, limit)
      .sort(inOrder);
  return {
    findings: mostUrgent(counted),
    errors,
    warnings: counted.length - errors,
    truncated: counted.length > limit,
    ...(sorted && { accepted: mostUrgent(sorted.accepted), acceptance: sorted.acceptance }),
  };
}
