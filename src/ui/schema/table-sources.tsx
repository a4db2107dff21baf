import type { ReactNode } from 'react';
import { readableJson } from '../../core/schema/schema-file-text';
import { scopeOf } from '../../core/schema/scope';
import type { DatabaseProps } from '../extensions/types';
import { CodeBlock, Dialog, openDialog } from '../kit';
import type { KnownSchemas } from '../state';

type Schemas = KnownSchemas['schemas'];

export function TableSources({ database, schemas }: DatabaseProps & { schemas: KnownSchemas }): ReactNode {
  const rows = database.catalog.tables
    .map((table) => ({ table, bound: schemas.schemas.filter((schema) => schema.table === table.name) }))
    .filter(({ table, bound }) => bound.length > 0 || (table.kind === 'table' && !/^sqlite_/i.test(table.name)));
  const isOwn = ({ table, bound }: (typeof rows)[number]): boolean =>
    bound.length === 0 && schemas.bookkeeping.includes(table.name);
  const own = rows.filter(isOwn).map(({ table }) => table.name);
  return (
    <section>
      <table className="table schema-table" aria-label="Tables and their schemas">
        <thead>
          <tr>
            <th>Table</th>
            <th>Schema from</th>
          </tr>
        </thead>
        <tbody>
          {rows
            .filter((row) => !isOwn(row))
            .map(({ table, bound }) => (
              <tr key={table.name}>
                <th scope="row">{table.name}</th>
                <td>{bound.length > 0 ? <SourceLinks bound={bound} /> : <span className="muted">No schema</span>}</td>
              </tr>
            ))}
        </tbody>
      </table>
      {own.length > 0 && <p className="muted">Bookkeeping, which needs none: {own.join(', ')}</p>}
    </section>
  );
}

function SourceLinks({ bound }: { bound: Schemas }): ReactNode {
  return [...new Set(bound.map(({ source }) => source))].map((source) => {
    const schemas = bound.filter((schema) => schema.source === source);
    const show = (): void => openDialog((close) => <SchemasDialog schemas={schemas} close={close} />);
    const detail =
      schemas.length > 1
        ? `${schemas.length} schemas`
        : schemas[0]!.partial
          ? 'its own fields only'
          : scopeOf(schemas[0]!);
    return (
      <div key={source}>
        <button type="button" className="link" title="Show the schema" onClick={show}>
          {source}
        </button>{' '}
        <span className="muted">{detail}</span>
      </div>
    );
  });
}

function SchemasDialog({ schemas, close }: { schemas: Schemas; close(): void }): ReactNode {
  const { table, source } = schemas[0]!;
  return (
    <Dialog title={`${table}, from ${source}`} width={780} onClose={close}>
      {schemas.map((bound, at) => (
        <section key={at} className="schema-shown">
          <h3>{scopeOf(bound) || 'Every row'}</h3>
          <CodeBlock label="schema">{readableJson(bound.schema)}</CodeBlock>
        </section>
      ))}
    </Dialog>
  );
}
