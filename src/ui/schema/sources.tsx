import type { ReactNode } from 'react';
import type { Unchecked } from '../../core/finding';
import { countOf } from '../../core/plain-text';
import type { DatabaseProps } from '../extensions/types';
import { Loading } from '../kit';
import { frameworkTitle } from '../overview/facts';
import { SchemaFiles } from './schema-files';
import { SchemaTables } from './schema-tables';
import { TableSources } from './table-sources';

export function Sources({ database }: DatabaseProps): ReactNode {
  const { schemas } = database;
  if (!schemas) return <Loading>Looking for schemas…</Loading>;
  const described = new Set(
    schemas.schemas.filter(({ partial, table }) => !partial && table !== '$defs').map(({ table }) => table),
  );
  // The list of tables already says which have no schema.
  const unchecked = (database.check.report?.unchecked ?? schemas.unchecked).filter(
    (entry) => !entry.reason.startsWith('It has no schema'),
  );
  const notes = schemas.notes.filter((note) => !unchecked.some(({ reason }) => reason === note));
  return (
    <div className="scroll" role="group" aria-label="Schema sources" tabIndex={0}>
      <div className="document schema-sources">
        <section>
          <h2>
            {described.size > 0
              ? `${countOf(described.size, 'table has', 'tables have')} a schema`
              : 'This database has no schema'}
          </h2>
          <p>
            <span className="muted">Framework: </span>
            {frameworkTitle(database)}
          </p>
          {notes.map((note) => (
            <p key={note} className="muted">
              {note}
            </p>
          ))}
        </section>
        <TableSources database={database} schemas={schemas} />
        <SchemaTables database={database} />
        {unchecked.length > 0 && <UncheckedList entries={unchecked} />}
        <SchemaFiles database={database} />
      </div>
    </div>
  );
}

function UncheckedList({ entries }: { entries: Unchecked[] }): ReactNode {
  return (
    <section aria-label="Not checked">
      <h2>Not checked</h2>
      <ul className="schema-list">
        {entries.map(({ table, column, reason }, at) => (
          <li key={at}>
            {table !== undefined && (
              <span className="mono">{column === undefined ? table : `${table}.${column}`} </span>
            )}
            <span className="muted">{reason}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
