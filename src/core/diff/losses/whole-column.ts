// Finds the columns that were converted, in place or into another column of their rows, by one rule throughout.
import type { Cell } from '../../engine/cell';
import type { RowPair } from '../rows/join';
import type { Row, Side } from '../rows/row-set';
import { columnAt } from '../rows/table-pair';
import { isBlank, looseToken, sameValue } from '../rows/tokens';
import { Codes } from './codes';
import { type Rule, rulesBetween } from './conversions';
import type { ChangedTable, Source } from './sources';
import type { Migration } from './migration';
import { shareStem } from '../match/names';
import { underNewKey } from './new-keys';

interface Candidate {
  /** Positions in the later table. */
  targets: number[];
  holds(was: Cell, after: Row): boolean;
  isConvincing(): boolean;
}

/** A column with one value throughout says nothing of which rows had one before. */
function byRule(rule: Rule, target: number): Candidate {
  let [first, fillsNulls, varies] = [undefined as Cell | undefined, false, false];
  return {
    targets: [target],
    holds(was, after) {
      const is = after.cell(target);
      if (first === undefined) first = is;
      varies ||= !sameValue(first, is);
      fillsNulls ||= was === null;
      return was === null || (is !== null && rule(was, is));
    },
    isConvincing: () => varies || !fillsNulls,
  };
}

function byCodes(targets: number[], relation: Parameters<Codes['isConvincing']>[0]): Candidate {
  const codes = new Codes();
  return {
    targets,
    holds(was, after) {
      if (was === null) return true;
      const cells = targets.map((target) => after.cell(target));
      return cells.some((cell) => cell !== null) && codes.admits(looseToken(was), cells.map(looseToken).join());
    },
    isConvincing: () => codes.isConvincing(relation),
  };
}

/** A flag that became whether a column is set, as `archived` may become `archived_at`. */
function byPresence(target: number): Candidate {
  const seen = new Set<string>();
  return {
    targets: [target],
    holds(was, after) {
      const flag = was === null ? '0' : looseToken(was);
      seen.add(flag);
      return flag === (after.cell(target) === null ? '0' : '1');
    },
    isConvincing: () => seen.size > 1,
  };
}

function propose(
  source: Source,
  was: Cell,
  after: Row,
  table: ChangedTable,
  into: Side,
  { lineages, newKeys, roles }: Migration,
): Candidate[] {
  const { pair } = table.lineage.diff;
  const { name } = columnAt(pair.before, source.before);
  const parent = roles.references(pair.before).get(source.before);
  // A reference to a known parent is right under that parent's new key, and under no other value.
  if (source.hasParent)
    return table.fresh.filter((target) => target !== source.after).map((target) => byRule(sameValue, target));
  const candidates = table.fresh.flatMap((target) => {
    const isSelf = target === source.after;
    const rules = rulesBetween(was, after.cell(target), !isSelf || table.sources.length > 1);
    const relation = isSelf ? 'same-column' : shareStem(name, columnAt(into, target).name) ? 'like-name' : 'none';
    const mayRecode = isSelf ? !parent : table.added.includes(target);
    const presence = relation === 'like-name' && mayRecode ? [byPresence(target)] : [];
    return [
      ...rules.map((rule) => byRule(rule, target)),
      ...(mayRecode ? [byCodes([target], relation)] : []),
      ...presence,
    ];
  });
  const flags = table.added.filter((target) => after.cell(target) === 0n || after.cell(target) === 1n);
  if (flags.length > 1) candidates.push(byCodes(flags, 'none'));
  // An undeclared reference shows by following its parent's new keys.
  for (const { diff, rekeyed } of source.after === undefined || source.isSurrogate ? [] : lineages) {
    const key = rekeyed > 0 ? roles.surrogateKey(diff.pair.before) : undefined;
    const map = key === undefined ? undefined : newKeys.of(diff.pair.before.table, key);
    if (map) candidates.push(byRule((old, is) => sameValue(underNewKey(map, old), is), source.after!));
  }
  return candidates;
}

/**
 * For each source that was converted, the later columns that hold it: in its own rows, unless they are paired with those
 * of another table. Reads no further than some rule holds.
 */
export function convertedColumns(
  table: ChangedTable,
  migration: Migration,
  into: Side = table.lineage.diff.pair.after,
  allPairs: () => Iterable<RowPair> = () => table.lineage.allPairs(),
): Map<Source, number[]> {
  const { translate } = table;
  const alive = new Map<Source, Candidate[]>();
  const waiting = new Set(table.fresh.length > 0 ? table.sources : []);
  const blanks = new Map<Source, Candidate[]>();
  for (const [stored, after] of waiting.size > 0 ? table.pairs() : []) {
    const before = translate(stored);
    for (const source of waiting) {
      const was = before.cell(source.before);
      if (was === null || !table.hasLeft(source, stored, after)) continue;
      // Zeros say little of a rule, but may be all that changed.
      const proposals = isBlank(looseToken(was)) ? blanks : alive;
      if (!proposals.has(source)) proposals.set(source, propose(source, was, after, table, into, migration));
      if (proposals === alive) waiting.delete(source);
    }
    if (waiting.size === 0) break;
  }
  for (const [source, candidates] of blanks)
    if (!alive.has(source) && source.after !== undefined) alive.set(source, candidates);

  for (const [stored, after] of alive.size > 0 ? allPairs() : []) {
    const before = translate(stored);
    for (const [source, candidates] of alive) {
      const was = before.cell(source.before);
      const left = candidates.filter((candidate) => candidate.holds(was, after));
      if (left.length === candidates.length && left.length > 0) continue;
      if (left.length > 0) alive.set(source, left);
      else alive.delete(source);
      if (source.after !== undefined && table.hasLeft(source, stored, after))
        source.breach = [was, after.cell(source.after)];
    }
    if (alive.size === 0) break;
  }
  const converted = new Map<Source, number[]>();
  for (const [source, candidates] of alive) {
    const match = candidates.find((candidate) => candidate.isConvincing());
    if (match) converted.set(source, match.targets);
  }
  return converted;
}
