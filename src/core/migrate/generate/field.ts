import type { Column, Table } from '../../engine/catalog-types';
import type { Cell } from '../../engine/cell';
import type { Rule } from '../../json-schema/rule';

export type Kind =
  | ('integer' | 'real' | 'text' | 'blob' | 'boolean' | 'code')
  | ('milliseconds' | 'seconds' | 'julian-day' | 'iso-time' | 'sql-time' | 'date')
  | ('json' | 'json-array' | 'list' | 'uuid' | 'url' | 'email' | 'color');

export interface Bounds {
  min?: number;
  max?: number;
}

export interface SqlPattern {
  operator: 'LIKE' | 'GLOB';
  text: string;
}

/** A function that takes a column first, with its other arguments where they are literals. */
export interface Call {
  name: string;
  args: (Cell | undefined)[];
}

/** A column of the old version, with what is known of its values. The surest source of each fact speaks first. */
export class Field {
  kind?: Kind;
  /** The only values that it takes. */
  choices?: Cell[];
  range: Bounds = {};
  length: Bounds = {};
  /** All its values match it. */
  pattern?: SqlPattern;
  separator?: string;
  /** The key of another table, whose values its lists hold. */
  listOf?: Field;
  /** The paths that SQL reads in its documents. */
  paths = new Set<string>();
  rule?: Rule;
  /** The values that the statements tell apart, in CASE arms or by one UPDATE each. */
  arms: Cell[] = [];
  isNullable: boolean;
  calls: Call[] = [];
  /** The affinity of a column that it is copied into, where that is another and makes numbers. */
  copiedAs?: 'INTEGER' | 'REAL';
  /** A statement reads or writes it. */
  isNamed = false;
  /** A statement does more with it than copy it. */
  isExamined = false;

  constructor(
    readonly table: Table,
    readonly column: Column,
  ) {
    const isRowKey =
      column.name === table.rowidAlias || (column.keyPosition > 0 && (table.withoutRowid || table.strict));
    this.isNullable = !column.notNull && !isRowKey;
  }

  get name(): string {
    return this.column.name;
  }

  get label(): string {
    return `${this.table.name}.${this.name}`;
  }

  /** Whether no two rows have the same value. */
  get isUnique(): boolean {
    const keys = this.table.indexes.filter(({ unique, columns }) => unique && columns.length === 1);
    return this.name === this.table.rowidAlias || keys.some(({ columns }) => columns[0]!.name === this.name);
  }
}

/** Values for some columns. */
export type Cells = Map<Field, Cell>;

/** Columns that hold the values of some row of another table. */
export interface Link {
  from: Field[];
  to: Field[];
  /** By a foreign key of the old version. */
  isDeclared: boolean;
  /** A statement matches rows by it. */
  isJoined: boolean;
  /** The step makes it a foreign key. */
  isNewKey?: boolean;
}

export const sameFields = (a: Field[], b: Field[]): boolean =>
  a.length === b.length && a.every((field) => b.includes(field));
