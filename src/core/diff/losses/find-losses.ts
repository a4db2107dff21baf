import { refusalOf } from '../../engine/sql-error';
import { countOf } from '../../plain-text';
import { type ComparedTables, type Progress, uncomparedFinding } from '../compared-tables';
import type { DiffFinding, Tried } from '../diff-report';
import { columnAt, unpairedColumns } from '../rows/table-pair';
import { displacedColumns } from './displaced-columns';
import { doubledRows } from './doubled-rows';
import { droppedColumns } from './dropped-columns';
import { harmedValues } from './harmed-values';
import type { Lineage } from './lineage';
import { droppedTable, leftAsBackup, vanishedRows } from './lost-rows';
import { type Circumstances, followRows, type Migration } from './migration';
import { withoutMovedColumns } from './moved-columns';
import { movedCopies } from './moved-copies';
import { columnsHoldingOwnName } from './own-names';
import { lookInOwnRows } from './own-row';
import { staleReferences } from './relations';
import { Claims } from './search/claims';
import { type Guard, search } from './search/search';
import { type ChangedTable, changedTable } from './sources';
import { swappedColumns } from './swapped-columns';
import { whatWasTried } from './tried';
import { convertedColumns } from './whole-column';

export interface Losses {
  findings: DiffFinding[];
  notes: string[];
  tried: Tried;
  /** The later names of tables in which a key no longer says which row is which. */
  rekeyed: Set<string>;
}

/** Gives the findings once the search has settled the claims. */
type Verdict = () => DiffFinding[];

function withoutConversions(table: ChangedTable, migration: Migration): ChangedTable {
  const { before, after } = table.lineage.diff.pair;
  const converted = convertedColumns(table, migration);
  for (const [source, targets] of converted) {
    const how =
      targets[0] === source.after ? 'in place' : `into ${targets.map((at) => columnAt(after, at).name).join(', ')}`;
    migration.notes.push(
      `${after.table.name}.${columnAt(before, source.before).name} was converted ${how}, in a way that can be undone.`,
    );
  }
  return { ...table, sources: table.sources.filter((source) => !converted.has(source)) };
}

function examine(lineage: Lineage, claims: Claims, migration: Migration): Verdict {
  const { pair } = lineage.diff;
  if (lineage.rekeyed > 0 && pair.after.table.primaryKey.length > 0) {
    migration.notes.push(
      `${pair.after.table.name} has ${countOf(lineage.rekeyed, 'row')} under another key than before.`,
    );
  }
  const vanished = lineage.vanished.size > 0 ? claims.vanishedFrom(lineage) : undefined;
  const swapped = swappedColumns(lineage, migration);
  const table = withoutConversions(changedTable(lineage, swapped.columns, migration), migration);
  lookInOwnRows(table);
  table.sources = table.sources.filter(({ after, left }) => after === undefined || left.size > 0);
  if (table.sources.length > 0) claims.columnsOf(table);
  return () => [
    ...(vanished ? vanishedRows(lineage, vanished, migration) : []),
    ...(migration.isMigrated ? [...leftAsBackup(lineage), ...doubledRows(lineage, migration)] : []),
    ...droppedColumns(withoutMovedColumns(table, migration), migration),
    ...swapped.findings,
    ...displacedColumns(lineage, swapped.columns, migration),
    ...harmedValues(table, migration),
    ...columnsHoldingOwnName(pair.after, unpairedColumns(pair, 'after')),
  ];
}

export function findLosses(compared: ComparedTables, circumstances: Circumstances, onProgress?: Progress): Losses {
  const { roles, isMigrated } = circumstances;
  const findings: DiffFinding[] = [];
  const damaged = new Set<string>();
  const guard: Guard = (table, step) => {
    if (damaged.has(table)) return;
    onProgress?.(`Looking for losses in ${table}`);
    const refusal = refusalOf(step);
    if (refusal && damaged.add(table)) findings.push(uncomparedFinding(table, refusal.message));
  };

  const migration = followRows(compared, circumstances);
  const claims = new Claims(migration);
  const verdicts: [table: string, Verdict][] = [];
  const plan = (table: string, prepare: () => Verdict): void => guard(table, () => verdicts.push([table, prepare()]));
  for (const lineage of migration.lineages)
    plan(lineage.diff.pair.after.table.name, () => examine(lineage, claims, migration));
  for (const dropped of migration.dropped.filter(({ rows }) => rows > 0)) {
    plan(dropped.table.name, () => {
      const claim = claims.droppedWith(dropped);
      return () => droppedTable(dropped, claim, migration);
    });
  }
  for (const added of migration.added.filter(({ rows }) => rows > 1)) {
    verdicts.push([added.table.name, () => columnsHoldingOwnName(added, [...added.table.columns.keys()])]);
  }
  const arrivals = search(claims.all, migration, guard);
  if (isMigrated) verdicts.push(...movedCopies(arrivals, migration));
  for (const [table, verdict] of verdicts) guard(table, () => findings.push(...verdict()));

  const { tried, findings: untried } = whatWasTried(compared, roles);
  findings.push(...staleReferences(migration), ...(isMigrated ? untried : []));
  const rekeyed = migration.lineages
    .filter((lineage) => lineage.rekeyed > 0)
    .map(({ diff }) => diff.pair.after.table.name);
  return { findings, notes: migration.notes, tried, rekeyed: new Set(rekeyed) };
}
