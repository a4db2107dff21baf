import type { Cell } from '../../engine/cell';
import type { Database } from '../../engine/database';
import { type Draft, openDraft } from '../../engine/draft';
import type { Queryable } from '../../engine/queryable';
import { ROWID_NAMES } from '../../engine/read-catalog';
import { quoteName } from '../../engine/sql-text';
import type { Statement } from '../../engine/statement';
import type { GeneratedRow } from './generated-row';
import { rebuildsAfter } from './search-indexes';

/** Inserts rows one by one, with a prepared statement for each table. */
export class Inserter {
  private readonly statements = new Map<string, { statement: Statement; rowid?: string }>();

  constructor(private readonly draft: Draft) {}

  /** A conflict is an error, whatever the table's own ON CONFLICT says, with `orAbort`. */
  insert(row: GeneratedRow, orAbort = false): void {
    const key = `${orAbort} ${row.table}`;
    let prepared = this.statements.get(key);
    if (!prepared) {
      const rowid = rowidName(this.draft, row);
      const sql = insertSql(row, rowid, () => '?').replace('INSERT', orAbort ? 'INSERT OR ABORT' : 'INSERT');
      this.statements.set(key, (prepared = { statement: this.draft.prepare(sql), rowid }));
    }
    prepared.statement.bind([...(prepared.rowid ? [row.rowid!] : []), ...row.cells.values()]).step();
  }

  close(): void {
    for (const { statement } of this.statements.values()) statement.finalize();
  }
}

/** The name under which a row's rowid is inserted, unless one of its columns is the rowid. */
export function rowidName(db: Queryable, { table, cells, rowid }: GeneratedRow): string | undefined {
  const hasAlias = `SELECT EXISTS (SELECT 1 FROM pragma_table_info(?1) WHERE pk)
    AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')`;
  if (rowid === undefined) return undefined;
  // The pragmas need a virtual table's module, which this engine may lack.
  const isVirtual = db.value("SELECT rootpage FROM sqlite_schema WHERE type = 'table' AND name = ?", [table]) === 0n;
  if (!isVirtual && db.value(hasAlias, [table]) === 1n) return undefined;
  const taken = [...cells.keys()].map((name) => name.toLowerCase());
  return ROWID_NAMES.find((name) => !taken.includes(name));
}

export function insertSql(row: GeneratedRow, rowid: string | undefined, show: (cell: Cell) => string): string {
  const names = [...(rowid ? [rowid] : []), ...[...row.cells.keys()].map(quoteName)];
  const values = [...(rowid ? [row.rowid!] : []), ...row.cells.values()].map(show);
  return `INSERT INTO ${quoteName(row.table)} (${names.join(', ')}) VALUES (${values.join(', ')})`;
}

/** What must run after the rows are in. */
export function finishingSql(db: Queryable, rows: GeneratedRow[]): string[] {
  if (!db.value("SELECT 1 FROM sqlite_schema WHERE sql LIKE 'CREATE VIRTUAL%'")) return [];
  const entries = db.all('SELECT name, type, sql FROM sqlite_schema WHERE sql NOT NULL') as [string, string, string][];
  const schema = entries.map(([name, type, sql]) => ({ name, type, sql }));
  return rebuildsAfter(new Set(rows.map(({ table }) => table)), schema);
}

/** In the order given. The draft must have been opened for `sqlReaching(rows)`, if it has virtual tables. */
export function insertRows(draft: Draft, rows: GeneratedRow[]): void {
  const foreignKeys = draft.value('PRAGMA foreign_keys');
  const inserter = new Inserter(draft);
  draft.exec('PRAGMA foreign_keys = OFF; SAVEPOINT fill');
  try {
    for (const row of rows) inserter.insert(row);
    for (const sql of finishingSql(draft, rows)) draft.all(sql);
  } catch (error) {
    if (draft.inTransaction()) draft.all('ROLLBACK TO fill');
    throw error;
  } finally {
    inserter.close();
    if (draft.inTransaction()) draft.all('RELEASE fill');
    if (foreignKeys === 1n) draft.all('PRAGMA foreign_keys = ON');
  }
}

/** For `openDraft` to choose its engine by. */
export function sqlReaching(rows: { table: string }[]): string {
  return [...new Set(rows.map(({ table }) => table))].map(quoteName).join(' ');
}

/** The caller closes it. */
export async function filledWith(db: Database, rows: GeneratedRow[]): Promise<Database> {
  const draft = await openDraft(db, sqlReaching(rows));
  try {
    insertRows(draft, rows);
    return await db.withEdits(draft.edits());
  } finally {
    draft.close();
  }
}
