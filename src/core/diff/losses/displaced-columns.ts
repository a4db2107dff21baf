import { showCell } from '../../check/sqlite/wording';
import type { Cell } from '../../engine/cell';
import { rowIdentity } from '../../engine/row-identity';
import { foldName } from '../../engine/sql-text';
import { countOf } from '../../plain-text';
import { AffectedRows } from '../affected-rows';
import type { DiffFinding } from '../diff-report';
import { columnAt, type ColumnPair, unpairedColumns } from '../rows/table-pair';
import { isBlank, looseToken, sameValue } from '../rows/tokens';
import { defaultToken } from './defaults';
import type { Lineage } from './lineage';
import type { Migration } from './migration';

function displacement(lineage: Lineage, column: ColumnPair, migration: Migration): DiffFinding[] {
  const { pair } = lineage.diff;
  const definition = columnAt(pair.after, column.after);
  const { name } = definition;
  const nameAt = (at: number): string => columnAt(pair.after, at).name;
  let targets = unpairedColumns(pair, 'after').filter((at) => !foldName(nameAt(at)).includes(foldName(name)));
  let first: { was: Cell; is: Cell } | undefined;
  let [varies, isConstant] = [false, true];
  const table = pair.after.table.name;
  const how = targets.length > 0 ? migration.howWritten?.(table, name) : undefined;
  if (how === 'renamed') return [];
  const rows = new AffectedRows();
  for (const [before, after] of targets.length > 0 ? lineage.allPairs() : []) {
    const [was, is] = [before.cell(column.before), after.cell(column.after)];
    first ??= { was, is };
    varies ||= !sameValue(first.was, was);
    targets = targets.filter((at) => sameValue(was, after.cell(at)));
    isConstant &&= sameValue(first.is, is);
    if (targets.length === 0 || !(isConstant || how === 'copied')) return [];
    rows.add(rowIdentity(pair.after.table, after));
  }
  if (!first || !varies) return [];
  const token = looseToken(first.is);
  if (isConstant && (first.is === null || isBlank(token) || token === defaultToken(definition))) return [];
  const held = isConstant ? `is ${showCell(first.is)} in all` : "has another column's values in";
  const message = `${name} ${held} ${countOf(rows.rows, 'row')}, and the new column ${nameAt(targets[0]!)} holds its values. INSERT … SELECT copies by position: check the order on both sides`;
  return rows.findings({ severity: 'error', kind: 'migration', table, column: name, rule: 'swapped-columns', message });
}

/**
 * Columns that changed places with a new one, and so got its values. Where values are moved on purpose, the new
 * column is named after the old, or the old is emptied, set to its default or computed anew.
 */
export function displacedColumns(lineage: Lineage, explained: ColumnPair[], migration: Migration): DiffFinding[] {
  return lineage.changedColumns.flatMap((column) =>
    explained.includes(column) ? [] : displacement(lineage, column, migration),
  );
}
