import { useCallback, useMemo } from 'react';
import { type BrowsedRow, rowKey } from '../../core/engine/browse/shown-cell';
import type { Table } from '../../core/engine/catalog-types';
import type { Finding } from '../../core/finding';
import type { RowNotes } from '../grid/types';
import type { OpenDatabase } from '../state';
import { findingsByRow, notesFrom } from './row-notes';

const NONE: Finding[] = [];
const ignore = (): void => undefined;

export function useRowFindings(
  database: OpenDatabase,
  table: Table,
): {
  findingsOf(row: BrowsedRow): Finding[];
  notesOf(row: BrowsedRow): RowNotes | undefined;
  onRows(rows: BrowsedRow[]): void;
} {
  const reported = database.check.report?.findings ?? NONE;
  const marks = database.marks?.get(table.name);
  const byRow = useMemo(() => findingsByRow(reported, table), [reported, table]);
  const findingsOf = useCallback(
    ({ ref }: BrowsedRow) => (ref !== undefined && byRow.get(rowKey(ref))) || NONE,
    [byRow],
  );
  const notesOf = useCallback(
    (row: BrowsedRow) =>
      notesFrom(findingsOf(row), row.ref === undefined ? undefined : marks?.get(rowKey(row.ref)), table),
    [findingsOf, marks, table],
  );
  return { findingsOf, notesOf, onRows: ignore };
}
