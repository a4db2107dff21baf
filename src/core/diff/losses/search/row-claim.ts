import { quoteName } from '../../../engine/sql-text';
import { type Row, type RowSet, rowsOf, type Side } from '../../rows/row-set';
import { columnPosition, keyPositions } from '../../rows/table-pair';
import { isBlank, isDistinctive, looseToken } from '../../rows/tokens';
import { Account } from '../account';
import { defaultToken } from '../defaults';
import { hashOf } from '../hash';
import type { Migration } from '../migration';
import { namesBackupOf } from '../../match/names';
import type { Claim, Link, Sighting, Trust } from './claim';
import { ALONE, PRESENCE } from './later-index';
import type { Place } from './places';

const [ANCHOR, NEXT] = [0, 1];
const ANYWHERE: Link = { id: -1, hash: ALONE, isDistinctive: false };

export function repeats({ db, table }: Side, column: number): boolean {
  const name = quoteName(table.columns[column]!.name);
  return (
    db.value(`SELECT 1 FROM main.${quoteName(table.name)} GROUP BY ${name} HAVING count(${name}) > 1`) !== undefined
  );
}

export interface MissingRows {
  /** The name under which they are reported. */
  table: string;
  side: Side;
  /** All of the side's, if absent. */
  rows?: RowSet;
  size: number;
  /** The app's table is still there, and empty. */
  isEmptied?: boolean;
}

/** A row that is gone is known by its key, its references, and its first rare value, which the next must stand beside. */
export function rowClaim(
  { table, side, rows, size, isEmptied }: MissingRows,
  places: Place[],
  migration: Migration,
): Claim {
  const { roles, newKeys, isMigrated } = migration;
  const references = roles.references(side);
  const linking = [...new Set([...keyPositions(side.table), ...references.keys()])];
  const surrogate = roles.surrogateKey(side);
  const data = roles.dataColumns(side.table).filter((column) => column !== surrogate || references.has(column));
  const own = data.filter((column) => !linking.includes(column));
  const translate = newKeys.translator(side);

  // The only row of a table, as of settings, has none to be mistaken for. Its values may go under their columns' names.
  const isOnly = rows === undefined && size === 1 && references.size === 0;
  const names = new Map<Link, number>(
    (isOnly ? own : []).map((column) => {
      const hash = hashOf(looseToken(side.table.columns[column]!.name));
      return [{ id: ANYWHERE.id - 1 - column, hash, isDistinctive: true }, column];
    }),
  );

  const misnamed = new Set<number>();

  const unique: boolean[] = [];
  const isUnique = (column: number): boolean => (unique[column] ??= column === surrogate || !repeats(side, column));

  function linksOf(row: Row): Link[] {
    const tokenAt = (column: number): string => looseToken(row.cell(column));
    const anchor = own.find((column) => isDistinctive(tokenAt(column)));
    const next = own.find((column) => column !== anchor && !isBlank(tokenAt(column)));
    const links = [anchor, next, ...linking].flatMap((column, id): Link[] => {
      const token = column === undefined ? '' : tokenAt(column);
      return token === ''
        ? []
        : [{ id, column, hash: hashOf(token), isAnchor: id === ANCHOR, isDistinctive: isDistinctive(token) }];
    });
    return [...links, ...names.keys(), ANYWHERE];
  }

  function trust({ route: { place, slot, isFresh }, link, links, column, isDistinctive }: Sighting): Trust {
    if (slot === PRESENCE || !(isFresh || column.isReference)) return 'none';
    if (names.get(link) === column.position) return 'each';
    if (names.has(link)) {
      misnamed.add(column.position);
      return isDistinctive ? 'doubtful' : 'none';
    }
    if (link === ANYWHERE) {
      const needsNoLink = isOnly && isDistinctive && !misnamed.has(column.position);
      if (needsNoLink && ['new-table', 'added-rows'].includes(place.kind)) return 'each';
      const isAnchor = links[0]!.isAnchor && links[0]!.column === column.position;
      if (place.kind === 'older' || !(isAnchor || place.kind === 'new-table')) return 'none';
      const isAllOfRow = links.every((other) => [undefined, surrogate, column.position].includes(other.column));
      // A selection of another table's rows is lost among more of them.
      return !isMigrated || (isAllOfRow && !(column.isReference && place.size! > size)) ? 'each' : 'doubtful';
    }
    // Beside a value that other rows share, or that is itself adrift, a value may be any row's.
    const isAdrift =
      links[0]!.isAnchor && !link.isAnchor && links[0]!.column !== column.position && !column.isReference;
    if (isMigrated && isAdrift && (link.id === NEXT || !isUnique(link.column!)))
      return isDistinctive ? 'doubtful' : 'all';
    if (isDistinctive || link.isAnchor) return 'each';
    // Two small numbers meet in some row of any table, so the place itself must be likely.
    const isLikely = place.kind === 'added-rows' ? !links[0]!.isAnchor : place.kind !== 'changed-cells';
    return link.isDistinctive || isLikely ? 'all' : 'none';
  }

  // In its parent's new columns, a row of zeros and empty text leaves no value beside which its key could be found.
  const parent = linking.length === 1 ? references.get(linking[0]!)?.table : undefined;
  const isMerged = places.some(({ kind, side: later }) => kind === 'new-columns' && later.table.name === parent?.name);
  const holdsOnlyBlanks = (row: Row): boolean =>
    own.every((column) => isBlank(looseToken(row.cell(column)))) && own.some((column) => row.cell(column) !== null);

  const backups = new Set(
    places.filter(({ kind, side: { table: later } }) => {
      if (!isMigrated || kind !== 'new-table') return false;
      const isCopy = (): boolean => side.table.columns.every(({ name }) => columnPosition(later, name) >= 0);
      return namesBackupOf(later.name, side.table.name) || (isEmptied && isCopy());
    }),
  );
  return {
    table,
    kind: 'rows',
    size,
    *rows() {
      for (const row of rows ?? rowsOf(side)) yield translate(row);
    },
    columns: data.map((position) => ({
      position,
      usual: defaultToken(side.table.columns[position]!),
      isReference: references.has(position),
      account: new Account(side),
      isMissing: (row) => !(isMerged && position === linking[0] && holdsOnlyBlanks(row)),
    })),
    places: new Set(places),
    linksOf,
    trust,
    backups,
  };
}
