// Where what a statement writes may meet, under a unique key, what is already there.
import type { Table } from '../../../engine/catalog-types';
import type { Field } from '../field';
import { storedRows } from '../stored-rows';
import { namesNumber } from './guess';
import { columnOf, type Output, type Relation } from './resolve';
import type { Survey } from './survey';
import { positionOf, split, type Term } from './terms';

function uniqueKeysOf(survey: Survey, table: Table): Field[][] {
  const indexed = table.indexes.flatMap(({ unique, columns }) => (unique ? [columns.map(({ name }) => name)] : []));
  return [...(table.rowidAlias ? [[table.rowidAlias]] : []), ...indexed].map((names) =>
    names.flatMap((name) => survey.field(table, name) ?? []),
  );
}

const isRandomId = (field: Field): boolean =>
  field.column.affinity === 'TEXT' && (namesNumber(field) || /[ug]uid$/i.test(field.name));

/** Two rows that differ in a key's column may not once it is computed anew. */
export function noteUpdatedKeys(survey: Survey, field: Field, sources: Field[]): void {
  for (const key of uniqueKeysOf(survey, field.table).filter((fields) => fields.includes(field)))
    survey.addKey(key.flatMap((other) => (other === field ? sources : other)));
}

/** Code that inserts what it has read most likely read it from a column of the same name. */
function noteNamesakes(survey: Survey, field: Field): void {
  for (const table of survey.needs.keys()) {
    const other = survey.field(table, field.name);
    if (other?.isNamed && other !== field && !isRandomId(other)) survey.mergedKeys.push([field, other]);
  }
}

/** A user may have made a row with the same key, unless the table holds what earlier steps put there. */
export function noteSeededRows(survey: Survey, relation: Relation, names: Term[] | undefined, rest: Term[]): void {
  const { table, columns } = relation;
  const start = positionOf(rest, 'VALUES');
  if (!table || start < 0 || storedRows(survey.db, table).length > 0) return;
  const fields = (names ? split(names, ',').map(([term]) => columnOf(relation, term?.name)) : columns).map(
    (column) => column?.field,
  );
  for (const [row] of split(rest.slice(start + 1), ',')) {
    const values = split(row?.inner ?? [], ',').map((item) => (item.length === 1 ? item[0]!.value : undefined));
    for (const key of uniqueKeysOf(survey, table)) {
      const cells = key.map((field) => values[fields.indexOf(field)] ?? null);
      if (key.length === 1 && cells[0] === null && fields.includes(key[0])) noteNamesakes(survey, key[0]!);
      if (cells.includes(null)) continue;
      survey.conditions.push([
        key.map((field, at) => ({ field, operator: '=', values: [cells[at]!], isNegated: false })),
      ]);
    }
  }
}

/** Two tables number their rows each for itself, and may use the same names. Random ids do not meet. */
export function noteMergedKeys(survey: Survey, { table, columns }: Relation, copied: Output[]): void {
  for (const [at, { field: first }] of columns.entries()) {
    const second = copied[at]?.field;
    if (
      !first ||
      !second ||
      first.table === second.table ||
      !first.isUnique ||
      !(second.isUnique || first.table === table)
    )
      continue;
    if (!isRandomId(second)) survey.mergedKeys.push([first, second]);
  }
}
