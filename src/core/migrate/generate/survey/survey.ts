import type { Table } from '../../../engine/catalog-types';
import type { Database } from '../../../engine/database';
import { foldName } from '../../../engine/sql-text';
import { Field, type Link, sameFields } from '../field';
import { writtenColumns } from '../stored-rows';
import type { Comparison, Condition } from './conditions';

/** How much a table needs: a couple of rows, enough to follow its values, or rows with traits too. */
export const Need = { Few: 1, Ordinary: 2, Traits: 3 } as const;
export type Need = (typeof Need)[keyof typeof Need];

/** Columns of one table in which the migration may not expect duplicates. */
export interface Key {
  fields: Field[];
  /** Of a partial index. */
  where?: Comparison[];
}

/** A CHECK or a refusing trigger of the old version. */
export interface Constraint {
  table: Table;
  /** What SQLite's message has when it is broken. */
  messages: string[];
  fields: Field[];
  condition: Condition;
}

/** What the old version and the statements say about the rows that are worth making. */
export class Survey {
  readonly needs = new Map<Table, Need>();
  readonly links: Link[] = [];
  readonly keys: Key[] = [];
  /** Keys that are made of columns of two tables. */
  readonly jointKeys: Field[][] = [];
  /** The statements' own. */
  readonly conditions: Condition[] = [];
  /** Columns of one row that are compared with each other. */
  readonly comparedPairs: [Field, Field][] = [];
  /** Columns of two tables whose values end up in one key. */
  readonly mergedKeys: [Field, Field][] = [];
  /** How many rows of a table a statement stops at. */
  readonly limits: [Table, number][] = [];
  /** The CHECKs that old values are copied under. */
  readonly newChecks: Condition[] = [];
  readonly constraints: Constraint[] = [];
  private readonly fields = new Map<Table, Field[]>();

  constructor(readonly db: Database) {}

  fieldsOf(table: Table): Field[] {
    let fields = this.fields.get(table);
    if (!fields) this.fields.set(table, (fields = writtenColumns(table).map((column) => new Field(table, column))));
    return fields;
  }

  field(table: Table | undefined, name: string | undefined): Field | undefined {
    const folded = foldName(name ?? '');
    return table && this.fieldsOf(table).find((field) => field.name === name || foldName(field.name) === folded);
  }

  linksOf(table: Table): Link[] {
    return this.links.filter(({ from }) => from[0]!.table === table);
  }

  need(table: Table | undefined, need: Need): void {
    if (table && need > (this.needs.get(table) ?? 0)) this.needs.set(table, need);
  }

  addKey(fields: Field[], where?: Comparison[]): void {
    const tables = new Set(fields.map((field) => field.table));
    if (tables.size === 2) this.jointKeys.push([...new Set(fields)]);
    for (const table of tables) {
      const own = [...new Set(fields)].filter((field) => field.table === table);
      const known = this.keys.find((key) => sameFields(key.fields, own) && !key.where && !where);
      if (!known) this.keys.push({ fields: own, where });
    }
  }

  /** A link that no foreign key declares. A column has one link at most, the first that is found. */
  addLink(
    from: Field | undefined,
    to: Field | undefined,
    how: Partial<Pick<Link, 'isJoined' | 'isNewKey'>> = {},
  ): void {
    if (!from || !to || from === to) return;
    const joins = (link: Link, a: Field, b: Field): boolean =>
      link.from.some((it, at) => it === a && link.to[at] === b);
    const known = this.links.find((link) => joins(link, from, to) || joins(link, to, from));
    const isLinked = (field: Field): boolean => this.links.some((link) => link.from.includes(field));
    if (known) Object.assign(known, how);
    else if (!isLinked(from)) this.links.push({ from: [from], to: [to], isDeclared: false, isJoined: false, ...how });
  }
}
