import type { Table } from '../engine/catalog-types';
import type { Finding } from '../finding';

/** For a table whose rows could not all be read. */
export function refusalFinding(table: Table, { code, message }: { code: string; message: string }): Finding {
  const place = { severity: 'error', table: table.name } as const;
  return code === 'damaged'
    ? { ...place, kind: 'file', rule: 'damaged', message: `Not every row of ${table.name} can be read. ${message}` }
    : {
        ...place,
        kind: 'schema',
        rule: 'unreadable-table',
        message: `${table.name} has a schema, but cannot be read: ${message}`,
      };
}
