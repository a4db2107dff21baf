// What a table's definition promises about its rows, and whether another definition promises as much.
import { foldName } from '../../engine/sql-text';
import { tokenize, unquote } from '../../engine/sql-tokens';
import { foreignKeyDetail, indexDetail } from '../../schema/structure/compare-parts';
import { sameName, sameNames, sameSql } from '../../schema/structure/meaning';
import type { ForeignKeyStructure, IndexStructure, TableStructure } from '../../schema/structure/structure';
import type { Tolerances } from '../../schema/structure/tolerances';
import { impliesCheck } from './implied-check';

export interface Guarantee {
  rule: `${'primary-key' | 'unique' | 'check' | 'foreign-key' | 'autoincrement'}-lost`;
  /** As SQL would say it. */
  title: string;
  /** Completes "…, so ". */
  consequence: string;
  /** By which a statement can drop it. */
  name?: string;
  columns: string[];
  parentTable?: string;
  /** Undefined where the structure does not say. */
  isHeldBy(table: TableStructure): boolean | undefined;
}

type Term = IndexStructure['columns'][number];

function columnsIn({ columns }: TableStructure, sql: string): string[] {
  const names = new Set(tokenize(sql).flatMap((token) => (token.kind === 'string' ? [] : foldName(unquote(token)))));
  return columns.map(({ name }) => name).filter((name) => names.has(foldName(name)));
}

function primaryKeyOf({ primaryKey = [], columns }: TableStructure): IndexStructure[] {
  const terms = primaryKey.map((name) => ({ name, collation: columns.find((it) => it.name === name)?.collation }));
  return terms.length > 0 ? [{ name: '', unique: true, columns: terms }] : [];
}

/** A key on fewer columns, or under a coarser collation, forbids all that this one did. */
function isImpliedBy(key: IndexStructure, other: IndexStructure, how: Tolerances): boolean {
  const collationOf = ({ collation }: Term): string => foldName(collation || 'binary');
  const covers = (was: Term, is: Term): boolean =>
    sameName(was.name ?? '', is.name ?? '', how) &&
    sameSql(was.expression ?? '', is.expression ?? '', how.renames) &&
    (is.collation === undefined || ['binary', collationOf(is)].includes(collationOf(was)));
  return (
    other.unique &&
    other.columns.every((is) => key.columns.some((was) => covers(was, is))) &&
    (!other.where || sameSql(key.where ?? '', other.where, how.renames))
  );
}

function uniqueness(table: TableStructure, key: IndexStructure, how: Tolerances): Guarantee {
  const isIndex = key.name !== '' && !key.isConstraint;
  const kind = key.name === '' ? 'PRIMARY KEY' : isIndex ? `UNIQUE INDEX ${key.name}` : 'UNIQUE';
  return {
    rule: key.name === '' ? 'primary-key-lost' : 'unique-lost',
    title: `${kind} ${indexDetail({ ...key, columns: key.columns.map((it) => ({ ...it, collation: it.collation || undefined })) })}`,
    consequence: 'duplicates can now be stored',
    name: isIndex ? key.name : undefined,
    columns: key.columns.flatMap(({ name, expression = '' }) => name ?? columnsIn(table, expression)),
    isHeldBy: (other) =>
      other.indexes && [...primaryKeyOf(other), ...other.indexes].some((index) => isImpliedBy(key, index, how)),
  };
}

function reference(key: ForeignKeyStructure, how: Tolerances): Guarantee {
  const keepsAction = (was: string, is: string): boolean => was === is || was === 'NO ACTION';
  const isReordered = ({ columns, parentColumns }: ForeignKeyStructure): boolean =>
    columns.length === key.columns.length &&
    key.parentColumns.length === key.columns.length &&
    key.columns.every((name, at) =>
      columns.some((it, to) => sameNames([name, key.parentColumns[at]!], [it, parentColumns[to] ?? ''], how)),
    );
  const isKept = (other: ForeignKeyStructure): boolean =>
    (sameNames(key.columns, other.columns, how) || isReordered(other)) &&
    sameName(key.parentTable, other.parentTable, how) &&
    keepsAction(key.onDelete, other.onDelete) &&
    keepsAction(key.onUpdate, other.onUpdate);
  return {
    rule: 'foreign-key-lost',
    title: `FOREIGN KEY (${key.columns.join(', ')}) ${foreignKeyDetail(key)}`,
    consequence: `its rows no longer follow ${key.parentTable} as they did`,
    columns: key.columns,
    parentTable: key.parentTable,
    isHeldBy: (other) => other.foreignKeys?.some(isKept),
  };
}

export function guaranteesOf(table: TableStructure, how: Tolerances): Guarantee[] {
  const { indexes = [], foreignKeys = [], checks = [], primaryKey = [] } = table;
  const keys = [...primaryKeyOf(table), ...indexes.filter(({ unique }) => unique)];
  const autoincrement: Guarantee = {
    rule: 'autoincrement-lost',
    title: 'AUTOINCREMENT',
    consequence: "a deleted row's key can be given to a new row",
    columns: primaryKey,
    isHeldBy: (other) => other.autoincrement,
  };
  return [
    ...keys.map((key) => uniqueness(table, key, how)),
    ...foreignKeys.map((key) => reference(key, how)),
    ...checks.map((check): Guarantee => ({
      rule: 'check-lost',
      title: `CHECK (${check.expression})`,
      consequence: 'values that it refused may now be stored',
      name: check.name,
      columns: columnsIn(table, check.expression ?? ''),
      isHeldBy: (other) =>
        other.checks &&
        (other.checks.some(({ name = '', expression }) => !expression && sameName(check.name ?? '', name, {})) ||
          (check.expression !== undefined && impliesCheck(other, check.expression, how))),
    })),
    ...(table.autoincrement ? [autoincrement] : []),
  ];
}
