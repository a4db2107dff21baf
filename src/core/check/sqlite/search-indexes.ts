import type { Table } from '../../engine/catalog-types';
import type { Database } from '../../engine/database';
import { contentOf } from '../../engine/ddl';
import { refusalOf } from '../../engine/sql-error';
import { quoteName } from '../../engine/sql-text';
import type { RuleSink } from './context';

/** `PRAGMA integrity_check` holds an FTS5 index against itself only, and not against a table that it indexes. */
export function checkSearchIndex(db: Database, table: Table, sink: RuleSink): void {
  const content = table.module === 'fts5' && contentOf(table);
  if (!content || table.standIns.length > 0 || table.unreadable?.includes('only the app has')) return;
  const name = quoteName(table.name);
  const refusal = refusalOf(() =>
    db.withScratch(table, (scratch) =>
      scratch.all(`INSERT INTO ${name} (${name}, rank) VALUES ('integrity-check', 1)`),
    ),
  );
  if (!refusal) return;
  const message =
    refusal.code === 'damaged'
      ? `The search index ${table.name} disagrees with ${content}, so searches can miss rows. INSERT INTO ${name} (${name}) VALUES ('rebuild') mends it.`
      : `The search index ${table.name} cannot read its rows from ${content}: ${refusal.message}`;
  sink.finding({ severity: 'error', kind: 'file', table: table.name, rule: 'integrity', message });
}
