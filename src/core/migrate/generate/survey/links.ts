import { NAMED_AS_REFERENCE, tableNamedBy } from '../../../diff/match/names';
import type { Table } from '../../../engine/catalog-types';
import type { Reference } from '../../../schema/source';
import type { Field } from '../field';
import { Need, type Survey } from './survey';
import { wordsOf } from './uses';

export type Join = [Field, Field];

/** Tables with a foreign key that no row can satisfy, since its parent is missing, keep such a link with no `to`. */
export function addDeclaredLinks(survey: Survey): void {
  for (const table of survey.db.catalog.tables) {
    for (const { columns, parentTable, parentColumns } of table.foreignKeys) {
      const from = columns.flatMap((name) => survey.field(table, name) ?? []);
      const to = parentColumns.flatMap((name) => survey.field(survey.db.table(parentTable), name) ?? []);
      if (from.length === 0) continue;
      survey.links.push({ from, to: to.length === from.length ? to : [], isDeclared: true, isJoined: false });
    }
  }
}

/** Of two joined columns, the one that ranks higher is taken for the parent. */
function rankOf(survey: Survey, field: Field, other: Field): number {
  const isLinked = survey.links.some(({ from }) => from.includes(field));
  const isNamedByOther = tableNamedBy(survey.db, other.name) === field.table;
  return (isLinked ? 0 : 1) + (field.isUnique ? 4 : 0) + (isNamedByOther ? 2 : 0);
}

export function addJoins(survey: Survey, joins: Join[], isOfMigration: boolean): void {
  const how = isOfMigration ? { isJoined: true } : {};
  for (const [a, b] of joins) {
    if (a.table === b.table && a.isUnique === b.isUnique) continue;
    const [child, parent] = rankOf(survey, a, b) > rankOf(survey, b, a) ? [b, a] : [a, b];
    const targetOf = (field: Field): Field | undefined => survey.links.find(({ from }) => from[0] === field)?.to[0];
    // Two children of one parent meet already.
    if (targetOf(child) && targetOf(child) === targetOf(parent)) continue;
    if (targetOf(child) && targetOf(child) !== parent) survey.addLink(parent, child, how);
    else survey.addLink(child, parent, how);
  }
}

export function addReferences(survey: Survey, references: Reference[]): void {
  const fieldAt = (table: string, name?: string): Field | undefined => survey.field(survey.db.table(table), name);
  for (const { table, columns, parentTable, parentColumns, rowMatch } of references) {
    if (columns.length > 1 || rowMatch) continue;
    survey.addLink(fieldAt(table, columns[0]), fieldAt(parentTable, parentColumns[0]));
  }
}

/** `note.folder_id` refers to `folder`, and `episode.podcastUuid` to `podcasts`, if the types agree. */
export function addNamedLinks(survey: Survey, table: Table): void {
  for (const field of survey.fieldsOf(table)) {
    if (/ ids$/.test(wordsOf(field.name))) {
      const listed = tableNamedBy(survey.db, field.name);
      if (listed !== table && listed?.primaryKey.length === 1)
        field.listOf = survey.field(listed, listed.primaryKey[0]);
      survey.need(field.listOf?.table, Need.Ordinary);
    }
    if (!NAMED_AS_REFERENCE.test(field.name) && !/ uu?id$/.test(wordsOf(field.name))) continue;
    const parent = tableNamedBy(survey.db, field.name);
    if (!parent || parent === table) continue;
    const names = [wordsOf(field.name).split(' ').at(-1), ...(parent.primaryKey.length === 1 ? parent.primaryKey : [])];
    const keys = [...names, 'uuid'].map((name) => survey.field(parent, name));
    const isText = (each: Field): boolean => each.column.affinity === 'TEXT';
    survey.addLink(
      field,
      keys.find((key) => key && isText(key) === isText(field)),
    );
  }
}
