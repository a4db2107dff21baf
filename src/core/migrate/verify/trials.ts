import type { DiffOptions } from '../../diff/diff';
import type { DiffFinding } from '../../diff/diff-report';
import type { Database } from '../../engine/database';
import { foldName } from '../../engine/sql-text';
import type { Plan } from '../../frameworks/migration-plan';
import { groupBy } from '../../group-by';
import { filledWith } from '../generate/fill';
import type { GeneratedRow } from '../generate/generated-row';
import type { Run } from '../run-plan';
import { conditionOf, type RowCondition } from './condition';
import { driftKey, missingFrom } from './drift';
import { withSharedParents } from './shared-parents';
import { incidental, shrink, unusual } from './shrink';
import { ofTheStep, type Upgrader } from './upgrader';

/** One run of a plan on some rows. */
export interface Trial extends Pick<Run, 'log' | 'failure'> {
  rows: GeneratedRow[];
  /** Not yet strict, so that shrinking can tell a loss from what only looks like one. */
  findings: Map<string, DiffFinding>;
  /** Tables that it altered or dropped, and that had no rows. */
  emptyTables: string[];
}

export interface Fault {
  finding: DiffFinding;
  /** The fewest that show it. */
  rows: GeneratedRow[];
  condition?: RowCondition;
  /** The same, as they were generated. */
  culprits?: GeneratedRow[];
}

/** The same for one fault, whichever rows show it. */
export function faultKey(finding: DiffFinding): string {
  const { kind, rule, table, column, pointer, file, line, message } = finding;
  if (kind === 'drift') return driftKey(finding);
  const constraint = /([A-Z ]+) constraint failed/.exec(message)?.[1];
  const detail = rule === 'sqlite-version' || rule.endsWith('-lost') ? message : constraint;
  return JSON.stringify([table, rule, column, pointer, kind === 'migration' && [file, line], detail]);
}

export const areAlike = (a: DiffFinding, b: DiffFinding): boolean =>
  a.rule === b.rule && a.table === b.table && a.column === b.column;

const isError = (finding?: DiffFinding): boolean => finding?.severity === 'error';

function isNamedBy(finding: DiffFinding, row: GeneratedRow): boolean {
  return [finding, ...(finding.examples ?? [])].some(({ rowid, key }) =>
    key
      ? Object.entries(key).every(
          ([name, value]) => String(row.cells.get(name)) === JSON.stringify(value).replaceAll('"', ''),
        )
      : rowid !== undefined && rowid === String(row.rowid),
  );
}

/** Runs one plan on one old database, with whatever rows. No set of rows is run twice. */
export class Trials {
  private readonly done = new Map<string, Trial>();
  private readonly numbers = new Map<GeneratedRow, number>();

  constructor(
    private readonly upgrader: Upgrader,
    readonly db: Database,
    readonly plan: Plan,
    private readonly expected?: DiffOptions['expected'],
    /** What the plan makes of no rows. */
    private readonly usual?: Database,
  ) {}

  get all(): Trial[] {
    return [...this.done.values()];
  }

  async run(rows: GeneratedRow[]): Promise<Trial> {
    for (const row of rows) if (!this.numbers.has(row)) this.numbers.set(row, this.numbers.size);
    const name = rows.map((row) => this.numbers.get(row)).join();
    if (this.done.has(name)) return this.done.get(name)!;
    const db = rows.length > 0 ? await filledWith(this.db, rows) : this.db;
    try {
      const rehearsal = await this.upgrader.rehearse(db, this.plan, { expected: this.expected, strict: false });
      const { log, failure } = rehearsal.run;
      const unmade = failure ? [] : this.unmade(rehearsal.result, log);
      rehearsal.result.close();
      const found = groupBy([...ofTheStep(rehearsal.report.findings), ...unmade], faultKey);
      const findings = new Map([...found].map(([key, alike]) => [key, alike.find(isError) ?? alike[0]!]));
      const trial = { rows, log, failure, findings, emptyTables: rehearsal.report.tried.emptyTables };
      this.done.set(name, trial);
      return trial;
    } finally {
      if (db !== this.db) db.close();
    }
  }

  /** Code may catch a failure, or go another way for some rows, and so leave out a part of the structure. */
  private unmade(result: Database, log: Run['log']): DiffFinding[] {
    const definitions = (db: Database): string => db.all('SELECT sql FROM sqlite_schema').join();
    if (!this.usual || definitions(result) === definitions(this.usual)) return [];
    const caught = log.find(({ refusal }) => refusal)?.place;
    return missingFrom(result, this.usual, 'an upgrade without rows').map((finding) => ({ ...finding, ...caught }));
  }

  /** Only runs the plan, which is quicker than judging it. */
  async failureOn(rows: GeneratedRow[]): Promise<DiffFinding | undefined> {
    const db = await filledWith(this.db, rows);
    const [{ failure }, result] = await this.upgrader.apply(db, this.plan).finally(() => db.close());
    result.close();
    return failure;
  }

  /**
   * A trial's fault, with the fewest of its rows that still show it. Unusual rows go first, while the ordinary
   * ones all stay, so that none is blamed which only stands in for an ordinary one.
   */
  async smallest({ rows, findings }: Trial, key: string): Promise<Fault> {
    const finding = findings.get(key)!;
    const has = (trial: Trial): boolean =>
      isError(finding) ? isError(trial.findings.get(key)) : trial.findings.has(key);
    const shows = async (some: GeneratedRow[]): Promise<boolean> => has(await this.run(some));
    const own = rows.filter(({ table }) => foldName(table) === foldName(finding.table ?? ''));
    const named = own.filter((row) => isNamedBy(finding, row));
    const [known] = this.all
      .filter((trial) => has(trial) && trial.rows.every((row) => rows.includes(row)))
      .sort((a, b) => a.rows.length - b.rows.length);
    const guesses = [known!.rows, (named.length > 0 ? named : own).slice(0, 1), named.slice(0, 2), named, own];
    const needed = await shrink(rows, unusual(rows), [known!.rows], shows);
    const fewest = await shrink(needed, incidental(needed), guesses, shows);
    const condition = await conditionOf(fewest, async (some) => (await this.run(some)).findings.has(key));
    const example = await this.run(await withSharedParents(fewest, shows));
    return { finding: example.findings.get(key)!, rows: example.rows, condition, culprits: fewest };
  }
}
