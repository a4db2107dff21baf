import type { Catalog } from '../catalog-types';
import type { Redefinition } from '../connection';
import type { Queryable } from '../queryable';
import { appCollationsIn, collationNotice, standInCollations } from './collations';
import { markUnusableIndexes, retiredIndexes, withRetiredKeys } from './indexes';
import { tokenizerStandIn, utf16StandIn } from './virtual-tables';

/** The definitions under which every table can be read without what only the app has. Notes each in the catalog. */
export function planStandIns(db: Queryable, catalog: Catalog): Redefinition[] {
  const definitions: Redefinition[] = [];
  for (const table of catalog.tables) {
    if (table.kind === 'virtual') {
      const standIn = (catalog.encoding === 'UTF-8' ? undefined : utf16StandIn(table)) ?? tokenizerStandIn(table);
      if (!standIn) continue;
      table.standIns.push(standIn.notice);
      table.withoutRowid = standIn.definition.newType === 'view';
      definitions.push(standIn.definition);
    } else if (!table.unreadable) {
      markUnusableIndexes(db, table);
      table.standIns.push(...appCollationsIn(table.sql).map(collationNotice));
      const sql = standInCollations(withRetiredKeys(table));
      if (sql !== table.sql)
        definitions.push({ name: table.name, type: table.kind === 'view' ? 'view' : 'table', sql });
      definitions.push(...retiredIndexes(table));
    }
  }
  return definitions;
}
