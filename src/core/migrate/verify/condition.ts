// Words what the rows of an example must be like for its fault to show.
import type { Cell } from '../../engine/cell';
import { groupBy } from '../../group-by';
import type { GeneratedRow } from '../generate/generated-row';
import { listed } from '../generate/traits/wording';
import { leavesOf, unlessRefused, unusual } from './shrink';

type Rows = GeneratedRow[];

/** Of so many rows, no one matters. */
const MAX_VARIED = 12;

export interface RowCondition {
  /** To follow "when". */
  text: string;
  /** It only says how many ordinary rows it takes. */
  isOrdinary: boolean;
}

/** Ordinary rows have flags and codes of every value. Those are named that the fault does not survive a change of. */
async function neededChoices(
  row: GeneratedRow,
  rows: Rows,
  shows: (rows: Rows) => Promise<boolean>,
): Promise<string[]> {
  const spares = async (column: string, cell: Cell): Promise<boolean> => {
    const changed = { ...row, cells: new Map(row.cells).set(column, cell) };
    return (await unlessRefused(shows(rows.with(rows.indexOf(row), changed)))) === false;
  };
  const clauses = [];
  for (const { column, clause, others } of row.choices ?? []) {
    let isNeeded = false;
    for (const cell of others) isNeeded ||= await spares(column, cell);
    if (isNeeded) clauses.push(clause);
  }
  return clauses;
}

export async function conditionOf(
  rows: Rows,
  shows: (rows: Rows) => Promise<boolean>,
): Promise<RowCondition | undefined> {
  // A twin's trait tells of its original too.
  const isOriginal = (row: GeneratedRow): boolean =>
    unusual(rows).some(
      (other) => other !== row && other.table === row.table && other.trait !== row.trait && other.parents.includes(row),
    );
  const described = [];
  for (const row of rows.filter((each) => !isOriginal(each))) {
    const choices = rows.length > MAX_VARIED ? [] : await neededChoices(row, rows, shows);
    const clauses = [...(row.trait ? [row.trait] : []), ...choices];
    if (clauses.length > 0) described.push({ table: row.table, text: listed(clauses) });
  }
  const traits = [...groupBy(described, ({ table }) => table).values()].map((own) =>
    [...new Set(own.map(({ text }) => text))].join(', and in another row '),
  );
  const counts = [...groupBy(leavesOf(rows), ({ table }) => table)].map(
    ([table, { length }]) => `${table} has ${length === 1 ? 'an ordinary row' : `${length} ordinary rows`}`,
  );
  const isOrdinary = traits.length === 0;
  return rows.length > 0 ? { text: (isOrdinary ? counts : traits).join(' and '), isOrdinary } : undefined;
}
