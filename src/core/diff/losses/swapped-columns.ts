import { rowIdentity } from '../../engine/row-identity';
import { countOf } from '../../plain-text';
import type { DiffFinding } from '../diff-report';
import { columnAt, type ColumnPair, unpairedColumns } from '../rows/table-pair';
import { sameValue } from '../rows/tokens';
import type { Lineage } from './lineage';
import type { Migration } from './migration';
import { AffectedRows } from '../affected-rows';

/** The later column holds, in every changed row, what the earlier one held. */
type Move = ColumnPair & { isSeen: boolean };

function movesIn(lineage: Lineage): { moves: Move[]; rows: AffectedRows } {
  const { pair } = lineage.diff;
  const changed = lineage.changedColumns;
  const sources = [...changed.map(({ before }) => before), ...unpairedColumns(pair, 'before')];
  const targets = [...changed.map(({ after }) => after), ...unpairedColumns(pair, 'after')];
  let moves = sources
    .flatMap((before) => targets.map((after): Move => ({ before, after, isSeen: false })))
    .filter((move) => !changed.some(({ before, after }) => before === move.before && after === move.after));
  const rows = new AffectedRows();
  // Two columns that were equal all along have swapped nothing.
  const steady = new Set(changed.map(({ after }) => after));
  for (const [before, after] of moves.length > 1 ? lineage.changedPairs() : []) {
    const differing = changed.filter((column) => !sameValue(before.cell(column.before), after.cell(column.after)));
    if (differing.length === 0) continue;
    for (const column of differing) steady.delete(column.after);
    moves = moves.filter((move) => sameValue(before.cell(move.before), after.cell(move.after)));
    if (moves.length < 2) break;
    for (const move of moves) move.isSeen ||= before.cell(move.before) !== null;
    rows.add(rowIdentity(pair.after.table, after));
  }
  return { moves: moves.filter(({ after }) => !steady.has(after)), rows };
}

/**
 * Columns that took another's values and passed their own on, as `INSERT … SELECT *` makes them do when
 * the order of the columns differs. One column copied or moved into another is ordinary, and is left alone.
 */
export function swappedColumns(
  lineage: Lineage,
  { howWritten }: Migration,
): { findings: DiffFinding[]; columns: ColumnPair[] } {
  const { pair } = lineage.diff;
  const { moves, rows } = movesIn(lineage);
  const into = (column: ColumnPair): Move | undefined =>
    moves.find((move) => move.after === column.after && move.isSeen);
  const outOf = (column: ColumnPair): Move | undefined =>
    moves.find((move) => move.before === column.before && move.isSeen);
  const exchangesWithNulls = (column: ColumnPair): boolean =>
    lineage.changedColumns.some(
      (other) =>
        into(column)?.before === other.before &&
        column.after === other.before &&
        moves.some((move) => move.before === column.before && move.after === other.after),
    );
  const isMisplaced = (column: ColumnPair): boolean =>
    into(column) !== undefined && (outOf(column) !== undefined || exchangesWithNulls(column));
  if (rows.rows === 0 || !lineage.changedColumns.some(isMisplaced)) return { findings: [], columns: [] };

  const findings = lineage.changedColumns.flatMap((column) => {
    const move = into(column);
    if (!move || howWritten?.(pair.after.table.name, columnAt(pair.after, column.after).name) === 'renamed') return [];
    const [name, source] = [columnAt(pair.after, column.after).name, columnAt(pair.before, move.before).name];
    const message = `${name} holds the values of ${source} in ${countOf(rows.rows, 'row')}. INSERT … SELECT copies by position: name the columns, in the same order on both sides`;
    const table = pair.after.table.name;
    return rows.findings({
      severity: 'error',
      kind: 'migration',
      table,
      column: name,
      rule: 'swapped-columns',
      message,
    });
  });
  return { findings, columns: lineage.changedColumns.filter((column) => outOf(column)) };
}
