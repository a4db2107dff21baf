// Rows that agree where a step takes them to differ.
import type { Table } from '../../../engine/catalog-types';
import type { Cell } from '../../../engine/cell';
import type { Cells, Field, Link } from '../field';
import type { GeneratedRow } from '../generated-row';
import type { Key } from '../survey/survey';
import { stored } from '../values/values';
import { cellsOf, settingsFor } from './cases';
import { NEAR_TWINS } from './near-twins';
import { referringTo, type UnusualRows } from './unusual-rows';
import { listed, sameIn } from './wording';

export function addDuplicates(rows: UnusualRows, { fields, where }: Key): void {
  const { survey, values, maker } = rows;
  const { table } = fields[0]!;
  const inIndex = settingsFor(values, where ?? []).filter(({ field }) => field.table === table);
  const trait = listed(inIndex.map(({ clause }) => clause));
  const original = trait ? maker.make(table, { pinned: cellsOf(inIndex), trait }) : rows.originalFor(fields);
  const copied = [...fields, ...inIndex.map(({ field }) => field)];
  const within = trait && `, and in both ${trait}`;
  rows.addTwin(original, copied, sameIn(fields) + within);

  const linked = survey.linksOf(table).flatMap(({ from }) => from);
  const free = fields.filter((it) => !it.choices && !linked.includes(it));
  const cellOf = ({ name }: Field): Cell => original?.cells.get(name) ?? null;
  for (const [before, after, change] of NEAR_TWINS) {
    const near = (cell: Cell, field: Field): Cell => (free.includes(field) ? change(cell, field) : cell);
    if (free.some((it) => near(cellOf(it), it) !== cellOf(it)))
      rows.addTwin(original, copied, sameIn(fields, before) + after + within, near);
  }
  // UNIQUE lets NULLs repeat, but GROUP BY, DISTINCT and a default put in their place do not.
  for (const field of fields.filter((it) => it.isNullable && it.column.keyPosition === 0).slice(0, 3)) {
    const first = maker.make(table, { pinned: new Map([[field, null]]), trait: `${field.label} is NULL` });
    const rest = fields.filter((other) => other !== field);
    const both = rest.length > 0 ? `${sameIn(rest)} and` : `two rows of ${table.name} have`;
    rows.addTwin(first, fields, `${both} NULL in ${field.name}`);
  }
}

/** For a key of two tables' columns: two children with the same values, of two parents with the same values. */
export function addJointDuplicates({ survey, maker }: UnusualRows, fields: Field[]): void {
  const isOfKey = ([first]: Field[]): boolean => fields.some(({ table }) => table === first?.table);
  const joins = ({ from, to }: Link): boolean => isOfKey(from) && isOfKey(to) && from[0]!.table !== to[0]!.table;
  const link = survey.links.find(joins);
  if (!link) return;
  const [below, above] = [link.from[0]!.table, link.to[0]!.table];
  const [child] = maker.ordinaryRows(below);
  const parent = child?.parents.find(({ table }) => table === above.name);
  const sameAs = ({ table, cells }: GeneratedRow): Cells =>
    new Map(fields.flatMap((it) => (it.table.name === table ? [[it, cells.get(it.name)!]] : [])));
  const other = parent && maker.make(above, { pinned: sameAs(parent), beside: [parent], isTwin: true });
  if (!child || !other) return;
  const pinned = new Map([...sameAs(child), ...referringTo(other, link)]);
  const trait = `two rows of ${child.table} lead to the same ${listed(fields.map(({ label }) => label))}`;
  maker.make(below, { pinned, trait, beside: [child, other], isTwin: true });
}

/** A statement may take a part of a key for the whole. */
export function addPartialDuplicates(rows: UnusualRows, table: Table): void {
  const parts = table.primaryKey.flatMap((name) => rows.survey.field(table, name) ?? []);
  for (const part of parts.filter(({ isExamined }) => isExamined && parts.length > 1))
    rows.addTwin(rows.originalFor([part]), [part], sameIn([part]));
}

export function addClash(rows: UnusualRows, [a, b]: [Field, Field]): void {
  const original = rows.originalFor([a]);
  const trait = `${b.label} is the same as ${a.label} of some row`;
  if (!original || !rows.isNew(trait)) return;
  const pinned: Cells = new Map([[b, stored(b, original.cells.get(a.name)!)]]);
  rows.maker.make(b.table, { pinned, trait, beside: [original] });
}
