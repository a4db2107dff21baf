import type { DiffFinding } from '../../diff/diff-report';
import { strictly } from '../../diff/findings/verdict-findings';
import type { Place } from '../../finding';
import { faultKey } from './trials';
import { type Span, stepOfFinding, type Untried, type VerifiedStep, type VerifyFinding } from './verify-report';
import { type Circumstances, describe } from './wording';

export interface Edge extends Omit<VerifiedStep, 'status' | 'reason'> {
  /** It is reported as missing, and only takes databases on to the next step. */
  isMissing?: boolean;
}

const CELL = ['from', 'to', 'table', 'column'] as const;

const byVersion = (a: Partial<Span>, b: Partial<Span>): number =>
  (a.to ?? 0) - (b.to ?? 0) || (a.from ?? 0) - (b.from ?? 0);

/** What is found for one database. Nothing counts that lies before the oldest version to verify. */
export class Results {
  private readonly steps: VerifiedStep[] = [];
  private readonly findings = new Map<string, VerifyFinding>();
  private readonly unchecked: Untried[] = [];
  private hasUnbuilt = false;

  constructor(private readonly oldest = 0) {}

  counts({ from, isMissing }: Partial<Edge>): boolean {
    return !isMissing && (from === undefined || from >= this.oldest);
  }

  addStep({ from, to, name, file, line }: Edge, status: VerifiedStep['status'] = 'passed', reason?: string): void {
    if (this.counts({ from })) this.steps.push({ from, to, name, file, line, status, ...(reason && { reason }) });
  }

  add(finding: DiffFinding, step: Span & Place, circumstances?: Circumstances): void {
    const key = `${step.from} ${step.to} ${faultKey(finding)}`;
    if (this.counts(step) && !this.findings.has(key))
      this.findings.set(key, describe(strictly(finding), step, circumstances));
  }

  /** A step without a verdict is an error until it is supplied or accepted. */
  addUnverified(edge: Edge, status: 'not-run' | 'missing', message: string, place: Partial<Place> = {}): void {
    const rule = status === 'missing' ? 'missing-migration' : 'unread-migration';
    this.addStep(edge, status, message);
    this.add({ severity: 'error', kind: 'migration', rule, message, file: place.file, line: place.line }, edge);
  }

  addUnbuilt({ name, from, to, file, line }: Edge): void {
    this.addUntried({ from, to, file, line, reason: `Version ${from} cannot be built, so ${name} was not tried` });
    this.hasUnbuilt ||= this.counts({ from });
  }

  /** Whether the app has old versions, and none of them could be started from. */
  get lacksOldVersions(): boolean {
    return this.hasUnbuilt && this.steps.every(({ from }) => from === 0);
  }

  addUntried(untried: Untried): void {
    if (this.counts(untried)) this.unchecked.push(untried);
  }

  find(test: (finding: VerifyFinding) => boolean): VerifyFinding | undefined {
    return [...this.findings.values()].find(test);
  }

  has(test: (finding: VerifyFinding) => boolean): boolean {
    return this.find(test) !== undefined;
  }

  sorted(): { steps: VerifiedStep[]; findings: VerifyFinding[]; unchecked: Untried[] } {
    const steps = this.steps.toSorted(byVersion);
    const hasErrorToo = (warning: VerifyFinding): boolean =>
      this.has((it) => it.severity === 'error' && CELL.every((field) => it[field] === warning[field]));
    const findings = [...this.findings.values()]
      .filter((it) => it.severity === 'error' || it.kind !== 'value' || !hasErrorToo(it))
      .sort(byVersion);
    for (const finding of findings.filter(({ severity }) => severity === 'error')) {
      const step = stepOfFinding(steps, finding);
      if (step?.status === 'passed') step.status = 'failed';
    }
    return { steps, findings, unchecked: this.unchecked.toSorted(byVersion) };
  }
}
