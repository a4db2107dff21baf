import type { AcceptedEntry } from '../accepted/entry';
import type { Database } from '../engine/database';
import type { TextFile } from '../files/input-file';
import { collectSchemas } from '../frameworks/collect-schemas';
import { FRAMEWORKS } from '../frameworks/registry';
import { compareTables, type Progress } from './compared-tables';
import type { DiffFinding, DiffReport, RowChange } from './diff-report';
import { compareFindings } from './findings/compare-findings';
import { applyAllowances } from './allowances';
import { verdictFindings, type VerdictOptions } from './findings/verdict-findings';
import { type Intent, lostGuarantees } from './guarantees/lost-guarantees';
import { findLosses } from './losses/find-losses';
import type { Circumstances } from './losses/migration';
import { Roles } from './losses/roles';
import { rowChangesOf, sampleRowChanges, tableCounts } from './row-listing';
import { schemaChanges } from './structure/schema-changes';

export interface DiffOptions extends VerdictOptions {
  schemaFiles?: TextFile[];
  /** `TABLE` or `TABLE.COLUMN`. */
  allowLoss?: readonly string[];
  /** Checks the unchanged rows of large tables too. */
  checkAll?: boolean;
  sampleRows?: number;
  /** The structures that the app's own schema has for the two states. Default: those of the schema files. */
  expected?: Intent['expected'];
  onProgress?: Progress;
}

/** What a rehearsal knows beyond the two databases. */
export interface Rehearsed {
  hasRun: boolean;
  /** False where a finding of that migration, or of none, could not have come up. */
  hasTried(step: string | undefined): boolean;
  findings: DiffFinding[];
  notes: string[];
  /** Folded names of the indexes, triggers and constraints that statements dropped. */
  droppedNames: ReadonlySet<string>;
  howWritten: Circumstances['howWritten'];
  /** Adds the cause to a finding that the comparison made. */
  explain(finding: DiffFinding): DiffFinding;
}

export interface Comparison {
  report: DiffReport;
  /** More rows than the report's samples, while both databases are open. */
  rows(table: string, change: RowChange['change'], skip: number, count: number): RowChange[];
}

export async function compareDatabases(
  before: Database,
  after: Database,
  options: DiffOptions = {},
  rehearsed?: Rehearsed,
): Promise<Comparison> {
  const { schemaFiles = [], allowLoss = [], sampleRows = 10, checkAll, onProgress } = options;
  const schemas = {
    before: await collectSchemas(before, schemaFiles),
    after: await collectSchemas(after, schemaFiles),
  };
  const compared = compareTables(before, after, onProgress);
  const changes = schemaChanges(before, after, compared.match);
  const isMigrated = rehearsed?.hasRun || before.catalog.userVersion !== after.catalog.userVersion;
  const roles = new Roles([schemas.before, schemas.after]);
  const losses = findLosses(compared, { roles, isMigrated, howWritten: rehearsed?.howWritten }, onProgress);
  const intent = {
    droppedNames: rehearsed?.droppedNames ?? new Set<string>(),
    expected: options.expected ?? { before: schemas.before.structure, after: schemas.after.structure },
  };
  const guarantees = isMigrated ? lostGuarantees(compared, [before, after], intent, roles) : [];
  const { kept, allowed, unused } = applyAllowances([...losses.findings, ...guarantees], allowLoss, changes);
  const checked = await compareFindings({
    states: { before: { db: before, schemas: schemas.before }, after: { db: after, schemas: schemas.after } },
    compared,
    rekeyed: losses.rekeyed,
    schemaFiles,
    isMigrated,
    checkAll,
    onProgress,
  });

  const own = [
    ...(rehearsed?.findings ?? []),
    ...compared.findings,
    ...FRAMEWORKS.flatMap((framework) => framework.compare?.(before, after) ?? []),
    ...kept,
  ];
  const covers = ({ step, from }: AcceptedEntry): boolean =>
    from === undefined && (rehearsed ? rehearsed.hasTried(step) : step === undefined);
  const found = [...own, ...checked.added].map((finding) => rehearsed?.explain(finding) ?? finding);
  const report: DiffReport = {
    formatVersion: 1,
    schemaChanges: changes,
    tables: tableCounts(compared),
    tried: losses.tried,
    ...verdictFindings(found, options, { database: after.name, covers }),
    before: { name: before.name, userVersion: before.catalog.userVersion },
    after: { name: after.name, userVersion: after.catalog.userVersion },
    allowed,
    existing: checked.existing,
    mended: checked.mended,
    rowChanges: sampleRowChanges(compared, sampleRows),
    unchecked: [...compared.unchecked, ...checked.unchecked],
    notes: [
      ...before.mount.findings.flatMap(({ severity, message }) => (severity === 'warning' ? [message] : [])),
      ...(rehearsed?.notes ?? []),
      ...losses.notes,
      ...unused.map((name) => `${name} was allowed a loss, and has none.`),
    ],
  };
  return { report, rows: (table, change, skip, count) => rowChangesOf(compared, table, change, skip, count) };
}
