import { isRefusal } from '../../engine/sql-error';
import { type GeneratedRow, withAncestors } from '../generate/generated-row';

type Rows = GeneratedRow[];

/** Without these, and without whatever refers to them. */
export function without(rows: Rows, removed: Rows): Rows {
  const gone = new Set(removed);
  // A cycle can put a parent after its child, so this goes on until nothing changes.
  for (let size = 0; size < gone.size;) {
    size = gone.size;
    for (const row of rows) if (row.parents.some((parent) => gone.has(parent))) gone.add(row);
  }
  return rows.filter((row) => !gone.has(row));
}

export const unusual = (rows: Rows): Rows => rows.filter(({ trait }) => trait !== undefined);

export const ordinary = (rows: Rows): Rows => without(rows, unusual(rows));

/** Those that no unusual row needs. */
export function incidental(rows: Rows): Rows {
  const needed = withAncestors(unusual(rows));
  return rows.filter((row) => !needed.has(row));
}

/** Those that no other of them refers to, or all of a cycle. */
export function leavesOf(rows: Rows): Rows {
  const leaves = rows.filter((row) => !rows.some((other) => other !== row && other.parents.includes(row)));
  return leaves.length > 0 ? leaves : rows;
}

/** Rows that were changed after they were generated may be ones that the old version refuses. */
export function unlessRefused<Result>(attempt: Promise<Result>): Promise<Result | undefined> {
  return attempt.catch((error: unknown) => {
    if (!isRefusal(error)) throw error;
    return undefined;
  });
}

/** Rows that still show something, of which none of `removable` can go. `guesses` of those to keep are tried first. */
export async function shrink(
  all: Rows,
  removable: Rows,
  guesses: Rows[],
  shows: (rows: Rows) => Promise<boolean>,
): Promise<Rows> {
  let rows = all;
  for (const wanted of guesses.map(withAncestors)) {
    const guess = without(
      all,
      removable.filter((row) => !wanted.has(row)),
    );
    if (guess.length < rows.length && (await shows(guess))) rows = guess;
  }
  const mayGo = new Set(removable);
  const free = (): Rows => rows.filter((row) => mayGo.has(row));
  for (let size = Math.ceil(free().length / 2); size > 0;) {
    const count = free().length;
    // From the end, so that an example has the first rows that will do.
    for (let end = count; end > 0; end = Math.min(end - size, free().length)) {
      const rest = without(rows, free().slice(Math.max(0, end - size), end));
      if (await shows(rest)) rows = rest;
    }
    size = size > 1 ? Math.ceil(size / 2) : Number(free().length < count);
  }
  return rows;
}
