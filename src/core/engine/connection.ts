import { RowlensError } from '../errors';
import type { Random } from '../random';
import { Overlay } from '../storage/overlay';
import type { PageSource } from '../storage/page-source';
import { Queryable } from './queryable';
import { refusalOf } from './sql-error';
import { Statement } from './statement';
import { takeOverChance } from './wasm/chance';
import type { Engine } from './wasm/engine';
import { PagedFile } from './wasm/virtual-file';
import type { Pointer } from './wasm/wasm-sqlite';

/**
 * One engine's connection to some pages. It is always read-write, over an overlay of its own:
 * on a read-only connection SQLite forgets CHECK constraints.
 */
export class Connection extends Queryable {
  /** Why the schema could be read only in part. */
  readonly damage: string | undefined;
  private db: Pointer;
  private readonly file: PagedFile;
  private readonly statements = new Set<Statement>();

  constructor(
    readonly engine: Engine,
    private readonly pages: PageSource,
    /** Makes it repeatable: SQL's random numbers come from this, and its clock stands still. */
    private readonly random?: Random,
  ) {
    super();
    const { api, heap, files, out } = engine;
    this.file = new PagedFile(new Overlay(pages));
    const code = files.offer(this.file, () => heap.lend('/database', (name) => api.sqlite3_open(name, out)));
    this.db = heap.getInt(out);
    try {
      engine.verify(this.db, code);
      engine.sqlite.configure?.(this.db);
      if (random) takeOverChance(engine, this.db);
      this.damage = refusalOf(() => this.loadSchema())?.message;
      if (this.damage !== undefined) this.loadWhatParses();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get overlay(): Overlay {
    return this.file.overlay;
  }

  prepare(sql: string): Statement {
    if (this.db === 0) throw new RowlensError('closed', 'The database is closed. Open it again.');
    const { api, heap, out } = this.engine;
    const code = heap.lend(sql, (text) => api.sqlite3_prepare_v2(this.db, text, -1, out, 0));
    const statement = new Statement(
      this.engine,
      this.db,
      heap.getInt(out),
      (done) => this.statements.delete(done),
      this.random,
    );
    this.statements.add(statement);
    try {
      this.engine.verify(this.db, code);
      if (heap.getInt(out) === 0) throw new RowlensError('sql-error', 'There is no SQL statement to run.');
    } catch (error) {
      statement.finalize();
      throw error;
    }
    return statement;
  }

  /** Rows that the last INSERT, UPDATE or DELETE changed. */
  changes(): number {
    return this.engine.api.sqlite3_changes(this.db);
  }

  /** Rewrites rows of sqlite_schema in the overlay, and has SQLite parse them again. */
  redefine(definitions: readonly Redefinition[]): void {
    if (definitions.length === 0) return;
    this.all('PRAGMA writable_schema = ON');
    for (const { name, type, sql, newType } of definitions) {
      const update = 'UPDATE sqlite_schema SET sql = ?, type = ? WHERE name = ? AND type = ?';
      this.all(update, [sql, newType ?? type, name, type]);
    }
    this.all('PRAGMA writable_schema = RESET');
    if (this.damage === undefined) this.loadSchema();
    else this.loadWhatParses();
  }

  /** Goes back to the pages as they were given. SQLite notices that pages changed, and keeps the schema that it has parsed. */
  discardWrites(): void {
    this.file.overlay = new Overlay(this.pages);
  }

  close(): void {
    for (const statement of this.statements) statement.finalize();
    this.engine.api.sqlite3_close_v2(this.db);
    this.db = 0;
  }

  private loadSchema(): void {
    this.all('SELECT 1 FROM sqlite_schema LIMIT 0');
  }

  /** With a writable schema SQLite skips the definitions that it cannot parse instead of refusing the file. */
  private loadWhatParses(): void {
    this.all('PRAGMA writable_schema = ON');
    this.loadSchema();
  }
}

export interface Redefinition {
  name: string;
  type: string;
  sql: string;
  newType?: string;
}
