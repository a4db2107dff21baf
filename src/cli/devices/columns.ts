import { oneLine } from '../../core/plain-text';

/** Lines with their cells aligned. */
export function columns(rows: string[][]): string {
  const safe = rows.map((row) => row.map(oneLine));
  const widths = (safe[0] ?? []).map((_, index) => Math.max(...safe.map((row) => row[index]?.length ?? 0)));
  const line = (row: string[]): string => row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join('  ');
  return safe.map((row) => `${line(row).trimEnd()}\n`).join('');
}
