import type { Cell } from '../../engine/cell';
import type { Database } from '../../engine/database';
import type { Token } from '../../engine/sql-tokens';
import type { TextFile } from '../../files/input-file';

export interface GeneratedRow {
  table: string;
  /** By column, in the table's order, without generated columns. */
  cells: Map<string, Cell>;
  /** Its rowid, where the table has them. It is inserted with this one, whichever other rows are left out. */
  rowid?: bigint;
  /** The rows that it refers to, and cannot be without. */
  parents: GeneratedRow[];
  /** Those of them that its columns name, with each pair of its own column and the parent's. */
  references?: { parent: GeneratedRow; columns: [from: string, to: string][] }[];
  /** What sets it apart from an ordinary row, to follow "when": `two rows of album have the same name`. */
  trait?: string;
  /** Its flags and codes that the statements look at, and that are not part of its trait. */
  choices?: { column: string; clause: string; others: Cell[] }[];
}

/** Only the wanted rows and whatever they refer to, in the order of `rows`. */
export function only(rows: GeneratedRow[], wanted: GeneratedRow[]): GeneratedRow[] {
  const kept = withAncestors(wanted);
  return rows.filter((row) => kept.has(row));
}

export function withAncestors(rows: GeneratedRow[]): Set<GeneratedRow> {
  const family = new Set(rows);
  for (const member of family) for (const parent of member.parents) family.add(parent);
  return family;
}

/** What rows are made for. */
export interface Aim {
  /** The old version. It holds no rows but those that its own migrations or its install put there. */
  db: Database;
  /** What the migration was seen to run. */
  statements: { sql: string; tokens: Token[] }[];
  /** Later versions, the nearest first and the app's newest last, as far as they could be built. */
  later: Database[];
  /** Those of the project, for `collectSchemas`. */
  schemaFiles: TextFile[];
  seed: number;
}
