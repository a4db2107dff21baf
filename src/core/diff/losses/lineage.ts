// Counts pair rows by key. A loss asks more: whether a row lives on, under whatever key.
import { countAll, joinRows, type RowPair, type Signatures } from '../rows/join';
import { PairedRows } from '../rows/pair-rows';
import { byContent, onBothSides, pairingOf } from '../rows/pairing';
import type { Row, RowSet } from '../rows/row-set';
import { changedPairs, type TableDiff } from '../rows/table-diff';
import { changedColumns, type ColumnPair, readableColumns, type When } from '../rows/table-pair';
import { isDistinctive, joinTokens, looseToken } from '../rows/tokens';
import { identifyRows, inheritedColumns, steadyColumns } from './steady-columns';

const MANY_ROWS = 10;

export interface Lineage {
  diff: TableDiff;
  /** Rows that no row of this table carries on. The positions of changed earlier rows refer to its `side`. */
  vanished: RowSet;
  /** Rows that carry on none. */
  added: RowSet;
  /** How many rows live on under another key. */
  rekeyed: number;
  /** Every surviving row with its successor. */
  allPairs(): Iterable<RowPair>;
  /** At least those of them in which a value changed, and the columns in which that may be. */
  changedPairs(): Iterable<RowPair>;
  changedColumns: ColumnPair[];
}

/** What the rows of one table can be recognised by. */
export interface Traits {
  key: ColumnPair[];
  /** Neither the key, nor a reference whose new values are unknown. */
  others: ColumnPair[];
  hasSurrogateKey: boolean;
  /** The key is made of references to rows that have new keys, or might have. */
  followsNewKeys?: 'known' | 'unknown';
  translate(row: Row): Row;
  isMigrated: boolean;
}

function byValues(columns: ColumnPair[], { translate }: Traits): Signatures {
  const content = byContent(columns, looseToken);
  return { before: (row) => content.before(translate(row)), after: content.after };
}

/** A row that has nothing besides its key cannot be recognised, unless that key had to follow its parents. */
function byOtherValues(traits: Traits): Signatures {
  const content = byValues(traits.others, traits);
  return onBothSides((row, when) =>
    traits.followsNewKeys === 'unknown' || traits.others.some((column) => row.cell(column[when]) !== null)
      ? content[when](row)
      : undefined,
  );
}

function byTidiedKey({ key }: Traits): Signatures {
  return onBothSides((row, when) => {
    const tokens = key.map((column) => looseToken(row.cell(column[when])).trim().toLowerCase());
    return tokens.length === 0 || tokens.includes('') ? undefined : joinTokens(tokens);
  });
}

/** A row whose key changed along with a few other values has not vanished, if most of what it held is still in it. */
function byMostValues(traits: Traits, rows: Record<When, RowSet>): Signatures[] {
  const columns = traits.isMigrated ? inheritedColumns(traits.others, rows, traits.translate) : [];
  if (2 * columns.length <= traits.others.length || columns.length === traits.others.length) return [];
  const content = byValues(columns, traits);
  const isTelling = (row: Row, when: When): boolean =>
    columns.some((column) => isDistinctive(looseToken(row.cell(column[when]))));
  return [onBothSides((row, when) => (isTelling(row, when) ? content[when](row) : undefined))];
}

/** Rows keep their keys, but for removed ones that were added again under another. */
function underSameKeys(diff: TableDiff, traits: Traits): Lineage {
  const pairing = pairingOf(diff.pair);
  const more = [byOtherValues(traits), byTidiedKey(traits)];
  function* rejoined(vanished = diff.removed.copy(), added = diff.added.copy()): Generator<RowPair> {
    for (const stage of more) yield* joinRows(vanished, added, stage);
  }
  const [vanished, added] = [diff.removed.copy(), diff.added.copy()];
  let rekeyed = countAll(rejoined(vanished, added));
  for (const stage of vanished.size > 0 ? byMostValues(traits, { before: vanished, after: added }) : []) {
    rekeyed += countAll(joinRows(vanished, added, stage));
    more.push(stage);
  }
  return {
    diff,
    vanished,
    added,
    rekeyed,
    allPairs: () => new PairedRows(diff.pair, { pairing: { ...pairing, stages: [...pairing.stages, ...more] } }),
    *changedPairs() {
      yield* changedPairs(diff);
      if (rekeyed > 0) yield* rejoined();
    },
    changedColumns: rekeyed > 0 ? readableColumns(diff.pair) : diff.changedColumns,
  };
}

function pairedBy(stages: Signatures[], diff: TableDiff, { key }: Traits): Lineage {
  const allPairs = (): PairedRows => new PairedRows(diff.pair, { pairing: { key, stages } });
  const [rows, columns, touched] = [allPairs(), readableColumns(diff.pair), new Set<ColumnPair>()];
  let rekeyed = 0;
  for (const [before, after] of rows) {
    const changed = changedColumns(columns, before, after);
    for (const column of changed) touched.add(column);
    if (key.length === 0 ? before.rowid() !== after.rowid() : key.some((column) => changed.includes(column))) rekeyed++;
  }
  const changed = columns.filter((column) => touched.has(column));
  return {
    diff,
    vanished: rows.removed,
    added: rows.added,
    rekeyed,
    allPairs,
    changedPairs: allPairs,
    changedColumns: changed,
  };
}

/** Pairings to try where the key may have gone to other rows, as when a rebuild leaves it out. The likeliest is first. */
function* alternatives(diff: TableDiff, traits: Traits, plain: Lineage): Generator<Lineage | false> {
  const { key, others, followsNewKeys, isMigrated } = traits;
  const { pair, removed, changed } = diff;
  const { stages } = pairingOf(pair);
  const untouched = byValues([...key, ...others], traits);
  const by = (...first: Signatures[]): Lineage => pairedBy(first, diff, traits);
  if (followsNewKeys === 'known') {
    const followed = by(untouched, ...(key.length > 0 ? [byValues(key, traits)] : []), ...stages);
    yield followed.vanished.size <= plain.vanished.size && followed;
  }
  const rows = { before: removed.copy().addAll(changed.before), after: diff.added.copy().addAll(changed.after) };
  if (removed.size > 0 && changed.before.size > 0 && others.length > 0) {
    const left = rows.before.copy();
    const joined = countAll(joinRows(left, rows.after.copy(), byOtherValues(traits)));
    const isBetter =
      left.size < plain.vanished.size || (left.size === plain.vanished.size && joined * others.length > 1);
    yield isBetter && joined >= changed.before.size && by(untouched, byOtherValues(traits), ...stages);
  }
  const [was, is] = [pair.before.table, pair.after.table];
  const isRebuilt = was.sql !== is.sql || was.rootPage !== is.rootPage;
  // Where every key is still there, each column that tells rows apart must have moved with them.
  const mayBeShuffled = traits.hasSurrogateKey && (isRebuilt || others.length > 1) && rows.before.size > 1;
  if (plain.vanished.size === 0 && !(changed.before.size > 0 && (mayBeShuffled || (key.length === 0 && isMigrated))))
    return;
  const steady = steadyColumns(others, rows, traits.translate);
  if (key.length === 0 && isMigrated) {
    const inPlace = by(onBothSides((row) => row.rowid()?.toString()));
    yield (
      inPlace.vanished.size + inPlace.added.size === 0 &&
      !steady.some((column) => inPlace.changedColumns.includes(column)) &&
      inPlace
    );
  }
  if (removed.size === 0 && !steady.some((column) => diff.changedColumns.includes(column))) return;
  const isEnough = 2 * steady.length >= others.length || (isMigrated && rows.before.size >= MANY_ROWS);
  const isAll = steady.length === others.length && (others.length > 1 || isRebuilt);
  if (!isAll && !(isEnough && identifyRows(steady, rows.before))) return;
  const recognised = by(untouched, byValues(steady, traits));
  yield recognised.vanished.size === 0 && recognised;
}

export function lineageOf(diff: TableDiff, traits: Traits): Lineage {
  const plain = underSameKeys(diff, traits);
  if (diff.removed.size + diff.changed.before.size === 0) return plain;
  for (const lineage of alternatives(diff, traits, plain)) if (lineage) return lineage;
  return plain;
}
