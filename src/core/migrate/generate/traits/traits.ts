import type { Table } from '../../../engine/catalog-types';
import type { Cell } from '../../../engine/cell';
import { type Cells, type Field, type Link, sameFields } from '../field';
import type { GeneratedRow } from '../generated-row';
import type { RowMaker } from '../row-maker';
import { type Key, Need, type Survey } from '../survey/survey';
import { stored, type Values } from '../values/values';
import {
  type Case,
  cellsOf,
  columnCases,
  conditionCases,
  equalCases,
  firstKeyCases,
  pairCases,
  settingsFor,
  textCases,
} from './cases';
import { edgeCases } from './edge-cases';
import { NEAR_TWINS } from './near-twins';
import { listed } from './wording';

/** Past this many rows, the less telling cases are left out. */
const MAX_ROWS = 500;
const MAX_LIMIT = 1000;

/** Adds the rows that differ from ordinary ones in one respect each. */
export class Traits {
  private readonly done = new Set<string>();

  constructor(
    private readonly survey: Survey,
    private readonly values: Values,
    private readonly maker: RowMaker,
    /** Parents first. */
    private readonly tables: Table[],
  ) {}

  addAll(): void {
    const { survey, values } = this;
    const aimed = this.tables.filter((table) => survey.needs.get(table) === Need.Traits);
    const named = aimed.map((table) => survey.fieldsOf(table).filter(({ isNamed }) => isNamed));
    for (const key of survey.keys) if (aimed.includes(key.fields[0]!.table)) this.addDuplicates(key);
    for (const link of survey.links) {
      const sides = [link.from[0]!.table, link.to[0]?.table];
      if (sides.every((it) => this.tables.includes(it!)) && sides.some((it) => aimed.includes(it!)))
        this.addFamilies(link);
    }
    for (const [a, b] of survey.mergedKeys) this.addClash(a, b);
    const cases = [
      ...named.flatMap(columnCases),
      ...conditionCases(survey, values),
      ...equalCases(survey, values),
      ...named.flatMap((fields) => edgeCases(fields, values)),
      ...firstKeyCases(survey, aimed),
    ];
    for (const each of cases) {
      if (this.maker.rows.length < 2 * MAX_ROWS) this.addCase(each);
    }
    for (const each of [...aimed.flatMap((table) => textCases(survey, values, table)), ...named.flatMap(pairCases)]) {
      if (this.maker.rows.length < MAX_ROWS) this.addCase(each);
    }
    for (const [table, limit] of survey.limits) this.addCrowd(table, limit);
  }

  private addCase(settings: Case): void {
    const clausesOf = (own: Case): string => listed([...new Set(own.map(({ clause }) => clause))]);
    if (this.done.has(clausesOf(settings))) return;
    this.done.add(clausesOf(settings));
    const beside: GeneratedRow[] = [];
    for (const table of this.tables) {
      const own = settings.filter(({ field }) => field.table === table);
      const row =
        own.length > 0 && this.maker.make(table, { pinned: cellsOf(own), trait: clausesOf(own), beside: [...beside] });
      if (!row) continue;
      beside.push(row);
      this.addChildren(table, row, ({ isJoined }) => isJoined);
    }
  }

  /** So that having no child is not a second way in which the row is unusual. */
  private addChildren(table: Table, row: GeneratedRow, isWanted: (link: Link) => boolean): void {
    for (const link of this.survey.links) {
      const { from, to } = link;
      if (to[0]?.table !== table || from[0]!.table === table || !isWanted(link)) continue;
      const pinned: Cells = new Map(from.map((field, at) => [field, stored(field, row.cells.get(to[at]!.name)!)]));
      if (![...pinned.values()].includes(null)) this.maker.make(from[0]!.table, { pinned, beside: [row] });
    }
  }

  private addTwin(
    original: GeneratedRow | undefined,
    fields: Field[],
    trait: string,
    change = (cell: Cell, _: Field): Cell => cell,
  ): void {
    if (!original || this.done.has(trait)) return;
    const { table } = fields[0]!;
    const pinned: Cells = new Map(fields.map((field) => [field, change(original.cells.get(field.name)!, field)]));
    const twin = this.maker.make(table, { pinned, trait, beside: [original], isTwin: true });
    if (!twin) return;
    this.done.add(trait);
    this.addChildren(table, twin, () => true);
  }

  /** Each refers to the one before and the first to the last, so that they come and go together. */
  private addCrowd(table: Table, limit: number): void {
    const trait = `${table.name} has more than ${limit} rows`;
    if (
      limit < this.maker.ordinaryRows(table).length ||
      limit > MAX_LIMIT ||
      this.done.size === this.done.add(trait).size
    )
      return;
    const rows = Array.from({ length: limit + 1 }, () => this.maker.make(table, { trait }) ?? []).flat();
    rows.forEach((row, at) => row.parents.push(rows.at(at - 1)!));
  }

  private addClash(a: Field, b: Field): void {
    const original = this.originalFor([a]);
    if (!original) return;
    const pinned: Cells = new Map([[b, stored(b, original.cells.get(a.name)!)]]);
    this.maker.make(b.table, { pinned, trait: `${b.label} is the same as ${a.label} of some row`, beside: [original] });
  }

  private originalFor(fields: Field[]): GeneratedRow | undefined {
    const rows = this.maker.ordinaryRows(fields[0]!.table);
    return rows.find(({ cells }) => fields.every(({ name }) => cells.get(name) !== null));
  }

  private addDuplicates({ fields, where }: Key): void {
    const { table } = fields[0]!;
    const same = (some: Field[], nearly = ''): string =>
      `two rows of ${table.name} have ${nearly}the same ${listed(some.map(({ name }) => name))}`;
    const inIndex = settingsFor(this.values, where ?? []).filter(({ field }) => field.table === table);
    const trait = listed(inIndex.map(({ clause }) => clause));
    const original = trait ? this.maker.make(table, { pinned: cellsOf(inIndex), trait }) : this.originalFor(fields);
    const copied = [...fields, ...inIndex.map(({ field }) => field)];
    const within = trait && `, and in both ${trait}`;
    this.addTwin(original, copied, same(fields) + within);

    const linked = this.survey.linksOf(table).flatMap(({ from }) => from);
    const free = fields.filter((it) => !it.choices && !linked.includes(it));
    for (const [before, after, change] of NEAR_TWINS) {
      const near = (cell: Cell, field: Field): Cell => (free.includes(field) ? change(cell, field) : cell);
      const differs = free.some(
        (it) => near(original?.cells.get(it.name) ?? null, it) !== (original?.cells.get(it.name) ?? null),
      );
      if (differs) this.addTwin(original, copied, same(fields, before) + after + within, near);
    }
    // UNIQUE lets NULLs repeat, but GROUP BY, DISTINCT and a default put in their place do not.
    for (const field of fields.filter((it) => it.isNullable && it.column.keyPosition === 0).slice(0, 3)) {
      const first = this.maker.make(table, { pinned: new Map([[field, null]]), trait: `${field.label} is NULL` });
      const rest = fields.filter((other) => other !== field);
      this.addTwin(
        first,
        fields,
        `${rest.length > 0 ? `${same(rest)} and` : `two rows of ${table.name} have`} NULL in ${field.name}`,
      );
    }
  }

  private addFamilies({ from, to, isDeclared, isJoined, isNewKey }: Link): void {
    const [child, parent] = [from[0]!.table, to[0]!.table];
    if (!this.survey.keys.some(({ fields }) => sameFields(fields, from))) {
      this.addTwin(this.originalFor(from), from, `a row of ${parent.name} has several rows of ${child.name}`);
    }
    const childless = this.maker.make(parent, { trait: `a row of ${parent.name} has no row of ${child.name}` });
    if (childless) this.addChildren(parent, childless, (link) => link.isJoined && link.from[0]!.table !== child);
    if (isDeclared || !(isJoined || isNewKey)) return;
    if (!to[0]!.isUnique)
      this.addTwin(this.originalFor(to), to, `two rows of ${parent.name} have the same ${to[0]!.name}`);
    if (to[0]!.choices) return;
    const pinned: Cells = new Map([[from[0]!, stored(from[0]!, this.values.ordinary(to[0]!))]]);
    this.maker.make(child, { pinned, trait: `${from[0]!.label} matches no row of ${parent.name}` });
  }
}
