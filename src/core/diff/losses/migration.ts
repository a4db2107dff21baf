import type { Table } from '../../engine/catalog-types';
import type { ComparedTables, LoneTable } from '../compared-tables';
import { pairingOf } from '../rows/pairing';
import type { TableDiff } from '../rows/table-diff';
import { type ColumnPair, readableColumns } from '../rows/table-pair';
import { type Lineage, lineageOf, type Traits } from './lineage';
import { NewKeys } from './new-keys';
import type { Roles } from './roles';

/** What is known besides the two states. */
export interface Circumstances {
  roles: Roles;
  /** False between two states of one version, where an edit is a change and no loss. */
  isMigrated: boolean;
  /** Only in a rehearsal: whether nothing but copies of whole columns wrote this one, or a statement renamed it. */
  howWritten?(table: string, column: string): 'copied' | 'renamed' | undefined;
}

/** The tables of the app's own data, with each row followed to its successor. */
export interface Migration extends Circumstances {
  lineages: Lineage[];
  dropped: LoneTable[];
  added: LoneTable[];
  newKeys: NewKeys;
  /** Takes a sentence on each thing that looked like a loss and is none. */
  notes: string[];
}

function traitsOf({ pair }: TableDiff, { roles, newKeys, isMigrated }: Migration, othersHaveNewKeys: boolean): Traits {
  const { key = [] } = pairingOf(pair);
  const data = new Set(roles.dataColumns(pair.before.table));
  const references = roles.references(pair.before);
  const followed = newKeys.followedBy(pair.before);
  const isUnknown = ({ before }: ColumnPair): boolean => {
    const parent = references.get(before);
    return othersHaveNewKeys && parent !== undefined && !(parent.table && newKeys.lineageOf(parent.table));
  };
  const columns = readableColumns(pair).filter((column) => data.has(column.before));
  const identity = key.length > 0 ? key : columns;
  const isKnown = identity.some(({ before }) => followed.has(before));
  return {
    key,
    others: columns.filter((column) => !key.includes(column) && !isUnknown(column)),
    hasSurrogateKey: key.length === 1 && key[0]!.before === roles.surrogateKey(pair.before),
    followsNewKeys: identity.some(isUnknown) ? 'unknown' : isKnown ? 'known' : undefined,
    translate: newKeys.translator(pair.before),
    isMigrated,
  };
}

/** Parents are followed before their children, whose references are then read under the new keys. */
export function followRows(compared: ComparedTables, circumstances: Circumstances): Migration {
  const { roles } = circumstances;
  const diffs = new Map(
    compared.diffs
      .filter(({ pair }) => roles.holdsUserData(pair.before.table) && roles.holdsUserData(pair.after.table))
      .map((diff) => [diff.pair.before.table, diff]),
  );
  const known = new Map<Table, Lineage | undefined>();
  let hasNewKeys = false;
  function follow(table: Table): Lineage | undefined {
    const diff = diffs.get(table);
    if (diff && !known.has(table)) {
      // Unknown while it is being followed, which ends a cycle of references.
      known.set(table, undefined);
      known.set(table, lineageOf(diff, traitsOf(diff, migration, hasNewKeys)));
    }
    return known.get(table);
  }
  const own = (tables: LoneTable[]): LoneTable[] => tables.filter(({ table }) => roles.holdsUserData(table));
  const [dropped, added, newKeys] = [own(compared.dropped), own(compared.added), new NewKeys(roles, follow)];
  const migration: Migration = { ...circumstances, lineages: [], dropped, added, newKeys, notes: [] };

  const first = [...diffs.keys()].map((table) => follow(table)!);
  hasNewKeys = first.some(({ rekeyed }) => rekeyed > 0);
  // A reference without a known parent may have followed any of them.
  for (const { diff, vanished } of first) if (hasNewKeys && vanished.size > 0) known.delete(diff.pair.before.table);
  migration.lineages = [...diffs.keys()].map((table) => follow(table)!);
  return migration;
}
