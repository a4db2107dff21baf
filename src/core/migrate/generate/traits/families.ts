// Parents with several children or none, and children without a parent.
import { type Cells, type Link, sameFields } from '../field';
import { stored } from '../values/values';
import type { UnusualRows } from './unusual-rows';
import { sameIn } from './wording';

/** `clause` says what the `pinned` cells are. */
export function addChildless(rows: UnusualRows, { from, to }: Link, pinned?: Cells, clause?: string): void {
  const [child, parent] = [from[0]!.table, to[0]!.table];
  const trait = `${clause ? `${clause} and that row` : `a row of ${parent.name}`} has no row of ${child.name}`;
  const row = rows.maker.make(parent, { pinned, trait });
  if (row) rows.addChildren(parent, row, (link) => link.isJoined && link.from[0]!.table !== child);
}

export function addFamilies(rows: UnusualRows, link: Link): void {
  const { from, to, isDeclared, isJoined, isNewKey } = link;
  const [child, parent] = [from[0]!.table, to[0]!.table];
  if (!rows.survey.keys.some(({ fields }) => sameFields(fields, from)))
    rows.addTwin(rows.originalFor(from), from, `a row of ${parent.name} has several rows of ${child.name}`);
  addChildless(rows, link);
  if (isDeclared || !(isJoined || isNewKey)) return;
  if (!to[0]!.isUnique) rows.addTwin(rows.originalFor(to), to, sameIn(to));
  if (to[0]!.choices) return;
  const pinned: Cells = new Map([[from[0]!, stored(from[0]!, rows.values.ordinary(to[0]!))]]);
  rows.maker.make(child, { pinned, trait: `${from[0]!.label} matches no row of ${parent.name}` });
}
