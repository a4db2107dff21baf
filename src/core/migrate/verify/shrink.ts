import { type GeneratedRow, only } from '../generate/generated-row';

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

/** Those that no other of them refers to, or all of a cycle. */
export function leavesOf(rows: Rows): Rows {
  const leaves = rows.filter((row) => !rows.some((other) => other !== row && other.parents.includes(row)));
  return leaves.length > 0 ? leaves : rows;
}

/** Rows that still show something, of which none can go but those that are `kept`. `guesses` are tried first. */
export async function shrink(
  all: Rows,
  kept: Rows,
  guesses: Rows[],
  shows: (rows: Rows) => Promise<boolean>,
): Promise<Rows> {
  let rows = all;
  for (const guess of guesses.map((wanted) => only(all, [...kept, ...wanted]))) {
    if (guess.length < rows.length && (await shows(guess))) rows = guess;
  }
  const fixed = new Set(only(all, kept));
  const free = (): Rows => rows.filter((row) => !fixed.has(row));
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
