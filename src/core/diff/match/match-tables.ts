import type { Table } from '../../engine/catalog-types';
import type { Database } from '../../engine/database';
import { countRows } from '../../engine/rows';
import { refusalOf } from '../../engine/sql-error';
import { foldName, isSqliteName } from '../../engine/sql-text';
import { itemsOf } from '../losses/text-pieces';
import { NAMED_AS_REFERENCE, shareStem } from './names';
import { PairedRows } from '../rows/pair-rows';
import { pairingOf } from '../rows/pairing';
import { firstRows, rowsOf, type Side } from '../rows/row-set';
import { type ColumnPair, pairByName, readableColumns, type TablePair } from '../rows/table-pair';
import { isDistinctive, looseToken, sameValue } from '../rows/tokens';
import { withRenamedColumns } from './renamed-columns';

const SAMPLE_ROWS = 200;

/** Which table became which. Views and SQLite's own tables take no part. */
export interface TableMatch {
  pairs: TablePair[];
  dropped: Side[];
  added: Side[];
}

function sidesOf(db: Database): Side[] {
  return db.catalog.tables
    .filter((table) => table.kind !== 'view' && !isSqliteName(table.name))
    .map((table) => ({ db, table }));
}

/** Damage is reported when the rows are compared. Here it only stops the search for a renamed table. */
function unlessRefused<T>(guess: () => T): T | undefined {
  let result: T | undefined;
  refusalOf(() => (result = guess()));
  return result;
}

function pairOf(before: Side, after: Side): TablePair {
  const pair = pairByName(before, after);
  if (before.table.unreadable || after.table.unreadable) return pair;
  return unlessRefused(() => withRenamedColumns(pair)) ?? pair;
}

function sampleOf(side: Side): Set<string> {
  const tokens = firstRows(rowsOf(side), SAMPLE_ROWS, (row) =>
    side.table.columns.map((_, column) => looseToken(row.cell(column)).slice(0, 100)),
  );
  return new Set(tokens.flat().filter((token) => token !== ''));
}

function shapeOf(table: Table): string {
  return JSON.stringify(table.columns.map((column) => [foldName(column.name), column.affinity, column.keyPosition]));
}

/**
 * How many rows are recognisably the same on both sides: by most of their values, or by a key that is no counter.
 * `byOwnValues` is false where only keys, references and small numbers agree, as in any two tables about the same rows.
 */
function recognisedRows(pair: TablePair): { recognised: number; byOwnValues: boolean } {
  const { key = [] } = pairingOf(pair);
  const { table } = pair.before;
  const others = readableColumns(pair).filter((column) => !key.includes(column));
  const own = others.filter(({ before }) => {
    const { name } = table.columns[before]!;
    return !NAMED_AS_REFERENCE.test(name) && !table.foreignKeys.some(({ columns }) => columns.includes(name));
  });
  const sameShape = shapeOf(table) === shapeOf(pair.after.table);
  let [recognised, byOwnValues] = [0, false];
  for (const [before, after] of new PairedRows(pair)) {
    const isRare = (column: ColumnPair): boolean => isDistinctive(looseToken(before.cell(column.before)));
    const filled = others.filter((column) => before.cell(column.before) !== null);
    const equal = filled.filter((column) => sameValue(before.cell(column.before), after.cell(column.after)));
    const byKey = sameShape && key.some(isRare);
    if (byKey || (2 * equal.length >= filled.length && (filled.length > 0 || others.length === 0))) recognised++;
    byOwnValues ||= equal.some((column) => own.includes(column) && isRare(column));
  }
  return { recognised, byOwnValues };
}

/** Rows that were gathered into lists are in a table of another kind, though a list of one looks as it did. */
function isListFrom(token: string, values: Set<string>): boolean {
  const items = itemsOf(token) ?? [];
  return items.length > 1 && items.some((item) => values.has(item));
}

interface Rename {
  pair: TablePair;
  score: number;
}

function asRename(before: Side, after: Side, samples: Map<Side, Set<string>>): Rename | undefined {
  const [was, is] = [samples.get(before)!, samples.get(after)!];
  const byName = pairByName(before, after);
  const coversMost = (pair: TablePair): boolean => 2 * pair.columns.length > before.table.columns.length;
  if (was.size === 0 || is.size === 0) {
    const alike = was.size === is.size && shapeOf(before.table) === shapeOf(after.table);
    return alike ? { pair: byName, score: 0 } : undefined;
  }
  if (!coversMost(byName) && ![...was].some((token) => is.has(token))) return undefined;
  const pair = withRenamedColumns(byName);
  if (!coversMost(pair)) return undefined;
  const { recognised, byOwnValues } = recognisedRows(pair);
  const [earlier, later] = [countRows(before.db, before.table), countRows(after.db, after.table)];
  if (later < earlier && [...is].some((token) => !was.has(token) && isListFrom(token, was))) return undefined;
  const isAll = recognised === earlier && (recognised === later || shareStem(before.table.name, after.table.name));
  const isMost = 2 * recognised > Math.min(earlier, later);
  const isPart = recognised === later && shapeOf(before.table) === shapeOf(after.table);
  return isAll || (isMost && (byOwnValues || isPart)) ? { pair, score: recognised * pair.columns.length } : undefined;
}

function renamedTables(dropped: Side[], added: Side[]): TablePair[] {
  if (dropped.length === 0 || added.length === 0) return [];
  const samples = new Map<Side, Set<string>>();
  for (const side of [...dropped, ...added]) {
    const sample = side.table.unreadable ? undefined : unlessRefused(() => sampleOf(side));
    if (sample) samples.set(side, sample);
  }
  const renames = dropped.flatMap((before) =>
    added
      .filter((after) => samples.has(before) && samples.has(after) && before.table.kind === after.table.kind)
      .flatMap((after) => unlessRefused(() => asRename(before, after, samples)) ?? []),
  );
  const pairs: TablePair[] = [];
  for (const { pair } of renames.sort((a, b) => b.score - a.score)) {
    if (!pairs.some(({ before, after }) => before === pair.before || after === pair.after)) pairs.push(pair);
  }
  return pairs;
}

export function matchTables(before: Database, after: Database): TableMatch {
  const later = new Map(sidesOf(after).map((side) => [foldName(side.table.name), side]));
  const pairs: TablePair[] = [];
  const dropped: Side[] = [];
  for (const side of sidesOf(before)) {
    const partner = later.get(foldName(side.table.name));
    later.delete(foldName(side.table.name));
    if (partner) pairs.push(pairOf(side, partner));
    else dropped.push(side);
  }
  const added = [...later.values()];
  const renamed = renamedTables(dropped, added);
  return {
    pairs: [...pairs, ...renamed],
    dropped: dropped.filter((side) => !renamed.some((pair) => pair.before === side)),
    added: added.filter((side) => !renamed.some((pair) => pair.after === side)),
  };
}
