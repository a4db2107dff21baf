import type { Finding } from '../finding';
import { groupBy } from '../group-by';
import { type Acceptance, type AcceptedEntry, type ExceededEntry, type Subject, subjectKey, subjectOf } from './entry';

/** A finding, or several that share a subject. */
export interface Acceptable extends Subject, Pick<Finding, 'severity' | 'rowid' | 'key'> {
  rows?: number;
  /** How many findings it stands for. Default 1. */
  count?: number;
  checksum?: string;
}

/** What one job looked at. */
export interface Scope {
  database: string;
  /** It is one of an app's several, so its entries bear its name also when it is run alone. */
  hasSiblings?: boolean;
  /** False where the rows were made up, so that their number means nothing. Default true. */
  countsRows?: boolean;
  /** Whether the job could have met an entry's finding. Those that it could not stay in the file. Default: all. */
  covers?(entry: AcceptedEntry): boolean;
}

export interface SortedFindings<Item> {
  kept: Item[];
  accepted: Item[];
  acceptance: Acceptance;
}

function rowsOf(findings: Acceptable[]): number {
  const single = findings.filter(({ rows, rowid, key }) => rows === undefined && (rowid ?? key) !== undefined);
  const distinct = new Set(single.map(({ rowid, key }) => rowid ?? JSON.stringify(key)));
  return findings.reduce((sum, { rows = 0 }) => sum + rows, distinct.size);
}

const totalOf = (findings: Acceptable[]): number => findings.reduce((sum, { count = 1 }) => sum + count, 0);

/** The entry that would accept just these findings. */
function entryFor(findings: Acceptable[], { database, countsRows = true }: Scope): AcceptedEntry {
  const rows = rowsOf(findings);
  const size = rows === 0 ? { findings: totalOf(findings) } : countsRows && { rows };
  const severity = findings[0]!.severity === 'warning' ? 'warning' : undefined;
  const checksum = [...new Set(findings.flatMap((finding) => finding.checksum ?? []))].sort().join(' ') || undefined;
  return { database, ...subjectOf(findings[0]!), severity, ...size, checksum };
}

function excessOver(entry: AcceptedEntry, today: AcceptedEntry): ExceededEntry | undefined {
  if (entry.checksum !== undefined && entry.checksum !== today.checksum)
    return { entry, checksum: today.checksum ?? '' };
  const isLimited = entry.rows !== undefined || entry.findings !== undefined;
  const measure = today.rows === undefined ? 'findings' : 'rows';
  const size = today[measure] ?? 0;
  return isLimited && size > (entry[measure] ?? 0) ? { entry, [measure]: size } : undefined;
}

/** The entries of an accepted file, and what one run, on one database or several, has made of them. */
export class AcceptedFindings {
  private readonly bySubject: Map<string, AcceptedEntry[]>;
  private readonly matched = new Set<AcceptedEntry>();
  private readonly scopes: Scope[] = [];
  private readonly today: AcceptedEntry[] = [];

  /** With `acceptsAll`, every finding is accepted, and `updatedEntries` has what to write. */
  constructor(
    private readonly entries: readonly AcceptedEntry[],
    private readonly acceptsAll = false,
  ) {
    this.bySubject = groupBy(entries, subjectKey);
  }

  /** Takes all of one database's findings. Those of one subject are accepted together or not at all. */
  sortOut<Item extends Acceptable>(findings: readonly Item[], scope: Scope): SortedFindings<Item> {
    this.scopes.push(scope);
    const taken = new Set<Item>();
    const exceeded: ExceededEntry[] = [];
    for (const group of groupBy(findings, (finding) => finding.severity + subjectKey(finding)).values()) {
      const today = entryFor(group, scope);
      const candidates = this.candidatesFor(today);
      const entry = candidates.find(({ severity }) => severity === undefined || severity === today.severity);
      const excess = entry && excessOver(entry, today);
      this.today.push({ ...today, reason: candidates.find(({ reason }) => reason !== undefined)?.reason });
      if (entry) this.matched.add(entry);
      if (this.acceptsAll || (entry && !excess)) group.forEach((finding) => taken.add(finding));
      else if (excess) exceeded.push(excess);
    }
    const accepted = findings.filter((finding) => taken.has(finding));
    const acceptance = { count: totalOf(accepted), exceeded, stale: this.staleEntries() };
    return { kept: findings.filter((finding) => !taken.has(finding)), accepted, acceptance };
  }

  /** Once several databases are done: an entry that none matched goes to the report of its own, or else to the last. */
  placeStaleEntries(reports: { name: string; acceptance?: Acceptance }[]): void {
    const ownerOf = ({ database }: AcceptedEntry): object | undefined =>
      reports.find(({ name }) => name === database) ?? reports.at(-1);
    for (const report of reports) {
      if (report.acceptance) report.acceptance.stale = this.staleEntries().filter((entry) => ownerOf(entry) === report);
    }
  }

  /** Today's findings with their earlier reasons, and the entries that this run had no way to meet. */
  updatedEntries(): AcceptedEntry[] {
    const isCovered = (entry: AcceptedEntry): boolean =>
      this.scopes.some(
        ({ database, covers }) => (entry.database ?? database) === database && (covers?.(entry) ?? true),
      );
    const others = this.entries.filter((entry) => !this.matched.has(entry) && !isCovered(entry));
    const names = new Set(this.scopes.map(({ database }) => database));
    const isNamed =
      names.size > 1 ||
      this.scopes.some(({ hasSiblings }) => hasSiblings) ||
      this.entries.some(({ database }) => database !== undefined);
    const today = this.today.map((entry) => (isNamed ? entry : { ...entry, database: undefined }));
    // Two databases of one name share their entries, so the larger count holds.
    const alike = groupBy([...today, ...others], (entry) => `${entry.database} ${entry.severity} ${subjectKey(entry)}`);
    const sizeOf = ({ rows, findings }: AcceptedEntry): number => rows ?? findings ?? Number.MAX_VALUE;
    return [...alike.values()].map((group) => group.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a)));
  }

  private staleEntries(): AcceptedEntry[] {
    return this.acceptsAll ? [] : this.entries.filter((entry) => !this.matched.has(entry));
  }

  /** The closest first. */
  private candidatesFor(today: AcceptedEntry): AcceptedEntry[] {
    const closeness = ({ database, severity }: AcceptedEntry): number =>
      2 * Number(database !== undefined) + Number(severity === today.severity);
    return (this.bySubject.get(subjectKey(today)) ?? [])
      .filter(({ database = today.database }) => database === today.database)
      .sort((a, b) => closeness(b) - closeness(a));
  }
}
