import type { Table } from '../../../engine/catalog-types';
import type { Cell } from '../../../engine/cell';
import type { Cells, Field, Link } from '../field';
import type { GeneratedRow } from '../generated-row';
import type { RowMaker } from '../row-maker';
import type { Survey } from '../survey/survey';
import { stored, type Values } from '../values/values';

/** The cells with which a row refers to this parent. */
export const referringTo = ({ cells }: GeneratedRow, { from, to }: Link): Cells =>
  new Map(from.map((field, at) => [field, stored(field, cells.get(to[at]!.name)!)]));

/** What every kind of trait makes its rows with. */
export class UnusualRows {
  private readonly done = new Set<string>();

  constructor(
    readonly survey: Survey,
    readonly values: Values,
    readonly maker: RowMaker,
  ) {}

  /** True only the first time that it is asked of a trait. */
  isNew(trait: string): boolean {
    return this.done.size < this.done.add(trait).size;
  }

  originalFor(fields: Field[]): GeneratedRow | undefined {
    const rows = this.maker.ordinaryRows(fields[0]!.table);
    return rows.find(({ cells }) => fields.every(({ name }) => cells.get(name) !== null));
  }

  /** So that having no child is not a second way in which the row is unusual. */
  addChildren(table: Table, row: GeneratedRow, isWanted: (link: Link) => boolean, above: Table[] = []): void {
    for (const link of this.survey.links) {
      const { table: below } = link.from[0]!;
      if (link.to[0]?.table !== table || [table, ...above].includes(below) || !isWanted(link)) continue;
      const pinned = referringTo(row, link);
      const child = ![...pinned.values()].includes(null) && this.maker.make(below, { pinned, beside: [row] });
      if (child) this.addChildren(below, child, ({ isJoined }) => isJoined, [table, ...above]);
    }
  }

  addTwin(
    original: GeneratedRow | undefined,
    fields: Field[],
    trait: string,
    change = (cell: Cell, _: Field): Cell => cell,
  ): void {
    if (!original || !this.isNew(trait)) return;
    const { table } = fields[0]!;
    const pinned: Cells = new Map(fields.map((field) => [field, change(original.cells.get(field.name)!, field)]));
    const twin = this.maker.make(table, { pinned, trait, beside: [original], isTwin: true });
    if (twin) this.addChildren(table, twin, () => true);
  }
}
