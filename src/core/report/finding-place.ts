import type { Finding, KeyValue } from '../finding';

function keyText(value: KeyValue): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return 'int' in value ? value.int : `base64 ${value.base64}`;
}

/** `id = 17`, or `rowid 17` without a primary key. */
export function rowText({ key, rowid }: Pick<Finding, 'key' | 'rowid'>): string | undefined {
  if (!key) return rowid && `rowid ${rowid}`;
  return Object.entries(key)
    .map(([name, value]) => `${name} = ${keyText(value)}`)
    .join(', ');
}

/** The row, or else the file and line. */
export function placeText(finding: Finding): string | undefined {
  const { file, line } = finding;
  return rowText(finding) ?? (file !== undefined && line !== undefined ? `${file}:${line}` : file);
}

/** In the order in which each table first comes. Those of no table are under undefined. */
export function byTable<Item extends { table?: string }>(items: readonly Item[]): Map<string | undefined, Item[]> {
  const groups = new Map<string | undefined, Item[]>();
  for (const item of items) {
    if (!groups.has(item.table)) groups.set(item.table, []);
    groups.get(item.table)!.push(item);
  }
  return groups;
}
