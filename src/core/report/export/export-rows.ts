import type { Table } from '../../engine/catalog-types';
import type { Cell } from '../../engine/cell';
import { gathered } from '../gathered';
import { csvText } from './csv';
import { jsonText } from './json';
import { sqlText } from './sql';

export type ExportFormat = 'csv' | 'json' | 'sql';

export interface ExportOptions {
  /** CSV: put an apostrophe before text that a spreadsheet would run. On unless false. */
  formulaGuard?: boolean;
  /** SQL: the table that the rows come from. */
  table?: Table;
}

/** The file's text, in chunks of whole rows. A row is read only when its chunk is asked for. */
export function exportRows(
  format: ExportFormat,
  columns: readonly string[],
  rows: Iterable<Cell[]>,
  { formulaGuard, table }: ExportOptions = {},
): Generator<string> {
  if (format === 'csv') return gathered(csvText(columns, rows, formulaGuard));
  return gathered(format === 'json' ? jsonText(columns, rows) : sqlText(columns, rows, table));
}
