import type { Database } from '../engine/database';
import type { RowRef } from '../engine/row-cursor';
import type { CheckName, Finding } from '../finding';
import type { SchemaSet } from '../schema/source';
import type { Ledger } from './ledger';
import type { CheckProgress } from './result';
import { hasRow } from './row-set';
import { type RuleSink, sqliteRules } from './sqlite';

/** Adds what SQLite's own rules find to what the schemas have found. */
export async function checkSqliteRules(
  db: Database,
  schemas: SchemaSet,
  ledger: Ledger,
  only: readonly CheckName[],
  onProgress?: (progress: CheckProgress) => void,
): Promise<void> {
  const { groups } = ledger.tally.data();
  /** A heuristic adds nothing to a cell that breaks its schema. */
  const isSaidAlready = ({ severity, kind, table, column }: Finding, ref: RowRef | undefined): boolean =>
    severity === 'warning' &&
    kind === 'value' &&
    ref !== undefined &&
    groups.some(
      (group) => group.kind === kind && group.table === table && group.column === column && hasRow(group.rows, ref),
    );
  const runs = {
    integrity: only.includes('integrity'),
    references: only.includes('references'),
    schema: only.includes('schema'),
  };
  const check = runs.integrity ? 'integrity' : runs.references ? 'references' : 'schema';
  let isDamaged = false;
  const sink: RuleSink = {
    row: ({ table, ref, severity, kind, rule, column }, describe) =>
      ledger.tally.add({ severity, kind, table: table.name, column, rule }, ref, describe),
    finding(finding, ref) {
      isDamaged ||= finding.kind === 'file' && finding.rule === 'integrity';
      if (!isSaidAlready(finding, ref)) ledger.tally.addFinding(finding, ref);
    },
    unchecked: (entry) => ledger.skip([entry]),
    step: (step) => onProgress?.({ check, step, fraction: 1 }),
  };
  sqliteRules(db, schemas, sink, runs);
  const foreignWal = isDamaged && (await db.mount.blameWal?.());
  if (foreignWal) ledger.report([foreignWal]);
}
