import { RowlensError } from '../errors';
import { Random } from '../random';
import { HEADER_BYTES } from '../storage/header';
import type { PageEdits } from '../storage/overlay';
import type { PageSource } from '../storage/page-source';
import type { Table } from './catalog-types';
import { Connection, type Redefinition } from './connection';
import type { Database } from './database';
import type { EngineName } from './host';
import { moduleNamed } from './modules';
import { Queryable } from './queryable';
import { pragmaOf } from './read-only';
import { refusalOf } from './sql-error';
import { foldName, quoteName } from './sql-text';
import { keywordOf, namesIn, splitStatements, type Token, tokenize, unquote } from './sql-tokens';
import { restoreCollations, standInCollations } from './stand-ins/collations';
import type { Statement } from './statement';
import { type Engine, loadEngine } from './wasm/engine';

/** Pragmas about the file on the phone. A draft answers them without applying them. */
const FILE_PRAGMAS = ['journal_mode', 'locking_mode', 'page_size'];
const CURSOR_OPCODES = ['OpenRead', 'OpenWrite', 'ReopenIdx'];

/** One transaction cannot span engines, so the virtual tables that the SQL will reach decide. */
function engineFor({ catalog }: Database, sql: string): EngineName {
  if (catalog.encoding !== 'UTF-8') return 'sql.js';
  const named = namesIn(tokenize(sql));
  const isNamed = (table: Table): boolean => named.has(foldName(table.name));
  const triggers = catalog.tables.filter(isNamed).flatMap((table) => table.triggers);
  for (const trigger of triggers) for (const name of namesIn(tokenize(trigger.sql))) named.add(name);
  const created = tokenize(sql).filter((_, at, tokens) => keywordOf(tokens[at - 1]) === 'USING');
  const modules = [
    ...created.map((token) => unquote(token).toLowerCase()),
    ...[...catalog.tables.filter(isNamed), ...catalog.tables].map((table) => table.module),
  ];
  return modules.map(moduleNamed).find((module) => module !== undefined)?.engine ?? 'sql.js';
}

function rewrittenDefinitions(db: Queryable, rewrite: (sql: string) => string): Redefinition[] {
  const rows = db.all("SELECT name, type, sql FROM sqlite_schema WHERE sql LIKE '%collate%'");
  return rows.flatMap(([name, type, sql]) => {
    if (typeof sql !== 'string' || rewrite(sql) === sql) return [];
    return [{ name: name as string, type: type as string, sql: rewrite(sql) }];
  });
}

/** The header changes with each commit, so a later step draws other numbers. */
function randomFor({ pages }: Database): Random {
  return new Random(
    pages
      .page(1)
      .subarray(0, HEADER_BYTES)
      .reduce((seed, byte) => Math.imul(seed ^ byte, 0x1000193), 1),
  );
}

/** A connection that may write. What it writes stays in an overlay, and the database that it came from never changes. */
export class Draft extends Queryable {
  private readonly connection: Connection;
  /** Indexes in an order that only the app knows, with the collation that each needs. */
  private readonly appOrdered = new Map<string, string>();
  private readonly reordered = new Set<string>();
  private readonly notices = new Set<string>();

  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
  ) {
    super();
    this.connection = new Connection(engine, db.pages, db.host.isRepeatable ? randomFor(db) : undefined);
    this.connection.redefine(rewrittenDefinitions(this.connection, standInCollations));
    for (const { name, needs } of db.catalog.tables.flatMap((table) => table.indexes)) {
      if (needs?.startsWith('the collation')) this.appOrdered.set(name, needs);
    }
  }

  /** What the user should know before giving the result back to the app. */
  get caveats(): string[] {
    return [...this.notices];
  }

  prepare(sql: string): Statement {
    const tokens = /^\W*(pragma|rollback|alter)/im.test(sql) ? tokenize(sql) : [];
    const pragma = pragmaOf(tokens);
    if (pragma && FILE_PRAGMAS.includes(pragma.name)) return this.connection.prepare(`PRAGMA ${pragma.name}`);
    if (keywordOf(tokens[0]) === 'ROLLBACK') this.reordered.clear();
    const runnable = standInCollations(sql);
    if (runnable !== sql && /\b(index|unique|primary)\b/i.test(sql)) {
      this.notices.add(
        'A new index was ordered by bytes in place of a collation that only the app has. The app must run REINDEX before it uses this copy.',
      );
    }
    if (!pragma && this.reordered.size < this.appOrdered.size) this.reorderIndexesFor(runnable, tokens);
    return this.connection.prepare(runnable);
  }

  exec(sql: string): void {
    for (const statement of splitStatements(sql)) for (const _row of this.iterate(statement.sql));
  }

  /** Rows that the last INSERT, UPDATE or DELETE changed. */
  changes(): number {
    return this.connection.changes();
  }

  inTransaction(): boolean {
    if (refusalOf(() => this.connection.all('BEGIN'))) return true;
    this.connection.all('COMMIT');
    return false;
  }

  /** All that was committed, here and in the database that this came from, for `Database.withEdits`. */
  edits(): PageEdits {
    if (this.inTransaction()) {
      throw new RowlensError('open-transaction', 'A transaction is still open. End it with COMMIT or ROLLBACK.');
    }
    const { overlay } = this.connection;
    const restored = this.withAppCollations(overlay);
    const pages = [this.db.edits, overlay.edits(), restored].flatMap((edits) => [...(edits?.pages ?? [])]);
    const { pageCount } = restored ?? overlay;
    return { pageCount, pages: new Map(pages.filter(([number]) => number <= pageCount)) };
  }

  close(): void {
    this.connection.close();
  }

  private withAppCollations(pages: PageSource): PageEdits | undefined {
    const definitions = rewrittenDefinitions(this.connection, restoreCollations);
    if (definitions.length === 0) return undefined;
    const restoring = new Connection(this.engine, pages);
    try {
      restoring.redefine(definitions);
      return restoring.overlay.edits();
    } finally {
      restoring.close();
    }
  }

  /**
   * An index in a collation of the app's is rebuilt in the stand-in collation before a statement searches or extends
   * it. The others keep the app's order.
   */
  private reorderIndexesFor(sql: string, tokens: Token[]): void {
    const opened = new Set<unknown>();
    refusalOf(() => {
      for (const [, opcode, , rootPage] of this.connection.iterate(`EXPLAIN ${sql}`)) {
        if (CURSOR_OPCODES.includes(opcode as string)) opened.add(rootPage);
      }
    });
    // Renaming a table renames the indexes of its keys, after which they could not be told.
    const renamed = tokens.map(keywordOf).join(' ').includes('RENAME TO') ? namesIn(tokens) : undefined;
    const indexes = `SELECT i.name, t.name, coalesce(s.rootpage, t.rootpage)
      FROM sqlite_schema t JOIN pragma_index_list(t.name) i LEFT JOIN sqlite_schema s ON s.name = i.name
      WHERE t.type = 'table' AND t.rootpage > 0 ORDER BY s.name IS NOT NULL`;
    for (const [name, table, rootPage] of this.connection.all(indexes) as [string, string, bigint][]) {
      const needs = this.appOrdered.get(name);
      if (!needs || this.reordered.has(name) || !(opened.has(rootPage) || renamed?.has(foldName(table)))) continue;
      this.connection.all(`REINDEX main.${quoteName(name)}`);
      this.reordered.add(name);
      this.notices.add(
        `The index ${name} was reordered by bytes, since only the app has ${needs}. The app must run REINDEX before it uses this copy.`,
      );
    }
  }
}

/** `sqlToCome` is only read, to choose the engine. */
export async function openDraft(db: Database, sqlToCome = ''): Promise<Draft> {
  return new Draft(db, await loadEngine(engineFor(db, sqlToCome), db.host));
}
