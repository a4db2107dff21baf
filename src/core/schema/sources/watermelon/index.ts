import type { Table } from '../../../engine/catalog-types';
import { hasColumns, storedTables } from '../../recognise';
import { isRecord, recordsIn } from '../../records';
import type { SchemaSource } from '../../source';

const isModelTable = (table: Table): boolean => hasColumns(table, 'id', '_status', '_changed');

const watermelon: SchemaSource = {
  order: 23,
  claims({ json }) {
    // A Drizzle snapshot has the same outline.
    const tables = isRecord(json) && !('dialect' in json) ? recordsIn(json.tables) : [];
    return tables.length > 0 && tables.every((table) => typeof table.name === 'string' && 'columns' in table);
  },
  async read(database, files) {
    const models = storedTables(database).filter(isModelTable);
    if (models.length === 0) {
      const note = 'The WatermelonDB schema was not used: no table here has the columns id, _status and _changed.';
      return files.length > 0 ? { notes: [note] } : undefined;
    }
    const { readWatermelon } = await import('./read');
    const bookkeeping = database.table('local_storage') ? ['local_storage'] : [];
    return { framework: 'watermelondb', bookkeeping, ...readWatermelon(database, models, files) };
  },
};

export default watermelon;
