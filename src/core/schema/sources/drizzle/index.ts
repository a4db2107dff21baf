import { isRecord } from '../../records';
import type { SchemaSource } from '../../source';
import { migrationTable } from './migration-table';

const MIGRATION_SQL = /(^|\/)(\d{4,}_[^/]*|migration)\.sql$/;

const drizzle: SchemaSource = {
  order: 24,
  claims: ({ path, json }) =>
    isRecord(json)
      ? 'dialect' in json && ('entries' in json || 'ddl' in json || ('tables' in json && 'prevId' in json))
      : MIGRATION_SQL.test(path),
  async read(database, files) {
    const table = migrationTable(database);
    const recognised = table && { framework: 'drizzle', bookkeeping: [table.name] };
    if (files.some((file) => isRecord(file.json))) {
      const { checkAgainstFolder } = await import('./check-folder');
      return { ...recognised, ...checkAgainstFolder(database, files) };
    }
    const note =
      "Drizzle keeps no schema in the file. Give the app's migrations folder as a schema, with its snapshots.";
    return recognised && { ...recognised, notes: [note] };
  },
};

export default drizzle;
