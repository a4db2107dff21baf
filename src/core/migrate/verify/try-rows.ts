// Looks for the rows on which one step, on one old database, goes wrong.
import { quoteName } from '../../engine/sql-text';
import { keywordOf, tokenize } from '../../engine/sql-tokens';
import { generateRows } from '../generate/generate';
import type { Aim, GeneratedRow } from '../generate/generated-row';
import { type LoggedStatement, withBoundValues } from '../logged-connection';
import { conditionsInCode } from './code-conditions';
import { leavesOf, ordinary, without } from './shrink';
import { type Fault, faultKey, type Trial, type Trials } from './trials';
import { stepsIn } from './upgrader';

/** Whether statements can neither change nor read a row. */
export const onlyAdd = (log: LoggedStatement[]): boolean =>
  log.every(({ tokens }) =>
    /^(ALTER TABLE( \S*){1,3} ADD |CREATE (TABLE|INDEX|VIEW) (?!.* SELECT )|PRAGMA |COMMIT|BEGIN|END)/.test(
      tokens.map(keywordOf).join(' '),
    ),
  );

function withoutCulprits(rows: GeneratedRow[], example: GeneratedRow[]): GeneratedRow[] {
  const trait = example.findLast((row) => row.trait !== undefined)?.trait;
  if (trait !== undefined)
    return without(
      rows,
      rows.filter((row) => row.trait === trait),
    );
  // Where it takes several rows of a table, as of one meant for settings, one of them can stay.
  const { table } = leavesOf(example).at(-1) ?? {};
  const isOfTable = (row: GeneratedRow): boolean => row.table === table;
  return without(rows, rows.filter(isOfTable).slice(example.filter(isOfTable).length > 1 ? 1 : 0));
}

/** What another program runs cannot be seen, so it may read everything. */
function readsOfPrograms({ db, plan }: Trials): Aim['statements'] {
  if (!stepsIn(plan).some(({ migrateFile }) => migrateFile)) return [];
  const reads = db.catalog.tables.map(({ name }) => `SELECT DISTINCT * FROM ${quoteName(name)}`);
  return reads.map((sql) => ({ sql, tokens: tokenize(sql) }));
}

/** Code that reads rows shows its conditions and some of its statements only once there are rows. */
async function aimedRows(
  trials: Trials,
  aim: Omit<Aim, 'statements'>,
  log: LoggedStatement[],
): Promise<GeneratedRow[]> {
  const statements = [...readsOfPrograms(trials), ...log.map(withBoundValues)];
  const rows = await generateRows({ ...aim, statements });
  const placeOf = ({ place }: LoggedStatement): string => `${place.file}:${place.line}`;
  const known = new Set(log.map(placeOf));
  const { log: full } = await trials.run(ordinary(rows));
  const further = full.filter((statement) => known.size < known.add(placeOf(statement)).size);
  const inCode = conditionsInCode(full, rows);
  if (further.length + inCode.length === 0) return rows;
  return generateRows({ ...aim, statements: [...inCode, ...statements, ...further] });
}

/** A failure hides what comes after it, so its rows are taken out and the rest is tried again, until a trial ends. */
export async function* trialsThatEnd(trials: Trials, sets: GeneratedRow[][]): AsyncGenerator<Trial> {
  for (let rows of sets) {
    for (let count = Infinity; rows.length < count;) {
      const trial = await trials.run(rows);
      yield trial;
      const failure = [...trial.findings.values()].find(({ message }) => message === trial.failure?.message);
      count = rows.length;
      if (failure) rows = withoutCulprits(rows, (await trials.smallest(trial, faultKey(failure))).culprits!);
    }
  }
}

/** Ordinary rows go first, so that a fault is blamed on an unusual row only if it needs one. `log` is of no rows. */
export async function tryRows(
  trials: Trials,
  aim: Omit<Aim, 'statements'>,
  log: LoggedStatement[],
): Promise<Map<string, Fault>> {
  const all = await aimedRows(trials, aim, log);
  const faults = new Map<string, Fault>();
  for await (const trial of trialsThatEnd(trials, [...(onlyAdd(log) ? [] : [[]]), ordinary(all), all])) {
    for (const key of trial.findings.keys()) if (!faults.has(key)) faults.set(key, await trials.smallest(trial, key));
  }
  return faults;
}
