import type { Cell } from '../engine/cell';
import type { Draft } from '../engine/draft';
import { pragmaOf } from '../engine/read-only';
import { isRefusal } from '../engine/sql-error';
import { sqlLiteral } from '../engine/sql-text';
import { applyEdits, keywordOf, outsideParentheses, type Token, tokenize } from '../engine/sql-tokens';
import type { SqlParameters } from '../engine/statement';
import type { Finding } from '../finding';
import { type Place, type StatementResult, type Step, type StepConnection, UnreadStep } from '../frameworks/step';

export interface LoggedStatement {
  sql: string;
  tokens: Token[];
  parameters: SqlParameters;
  place: Place;
  step: Step;
  /** The rows that an INSERT, UPDATE or DELETE changed by itself, without its triggers. 0 for other statements. */
  changes: number;
  /** The rows that it gave. */
  returned: number;
  /** What each of the first conditions came across that code tested after it had given rows. */
  operands?: Cell[][];
  /** For a DROP, whether foreign keys were on. */
  cascades?: boolean;
  /** Why SQLite refused it. */
  refusal?: Error;
}

const MAX_CONDITIONS = 500;
const WRITES = ['INSERT', 'REPLACE', 'UPDATE', 'DELETE'];

function writesRows(tokens: Token[]): boolean {
  if (keywordOf(tokens[0]) !== 'WITH') return WRITES.includes(keywordOf(tokens[0]));
  const words = outsideParentheses(tokens).map(keywordOf);
  return WRITES.includes(words.find((word) => word === 'SELECT' || WRITES.includes(word)) ?? '');
}

/** As it would be written with its values in place of its parameters. */
export function withBoundValues({ sql, tokens, parameters }: LoggedStatement): { sql: string; tokens: Token[] } {
  const values = new Map(Object.entries(parameters).map(([name, cell]) => [name.replace(/^[:@$]/, ''), cell]));
  const names: string[] = [];
  const edits = tokens.flatMap(({ kind, text, start, end }) => {
    if (kind !== 'parameter') return [];
    const known = text === '?' ? -1 : text.startsWith('?') ? Number(text.slice(1)) - 1 : names.indexOf(text);
    const position = known < 0 ? names.length : known;
    names[position] ??= text;
    const cell = values.get(Array.isArray(parameters) ? String(position) : text.slice(1));
    return { start, end, text: ` ${sqlLiteral(cell ?? null)} ` };
  });
  const written = applyEdits(sql, edits);
  return { sql: written, tokens: edits.length > 0 ? tokenize(written) : tokens };
}

export const setsRenamePragma = (tokens: Token[]): boolean =>
  pragmaOf(tokens)?.name === 'legacy_alter_table' && tokens.some(({ text }) => text === '=' || text === '(');

/** What the steps of one run share. */
export interface Session {
  log: LoggedStatement[];
  findings: Finding[];
  /** As `nestsTransactions` in a plan. */
  nests?: boolean;
  ignoresRenamePragma?: boolean;
}

/** The connection that a step gets. It logs each statement that the step tries, for findings to point at. */
export class LoggedConnection implements StepConnection {
  readonly log: LoggedStatement[];
  /** Kept here, since the app's own code may catch what is thrown. */
  unread: UnreadStep | undefined;
  /** How many transactions the step has begun within its framework's. */
  nesting = 0;
  private lastRead: LoggedStatement | undefined;

  constructor(
    private readonly draft: Draft,
    readonly step: Step,
    private readonly session: Session,
  ) {
    this.log = session.log;
  }

  report(finding: Finding): void {
    this.session.findings.push(finding);
  }

  noteCondition(operands: Cell[]): void {
    const noted = this.lastRead && (this.lastRead.operands ??= []);
    if (noted && noted.length < MAX_CONDITIONS) noted.push(operands);
  }

  giveUp(place: Place, reason: string): never {
    throw (this.unread ??= new UnreadStep(place, reason));
  }

  run(sql: string, place: Place, parameters: SqlParameters = []): StatementResult {
    if (this.unread) throw this.unread;
    const logged: LoggedStatement = {
      sql,
      tokens: tokenize(sql),
      parameters,
      place,
      step: this.step,
      changes: 0,
      returned: 0,
    };
    this.log.push(logged);
    if (this.takesNesting(logged) || (this.session.ignoresRenamePragma && setsRenamePragma(logged.tokens)))
      return { columns: [], rows: [] };
    if (keywordOf(logged.tokens[0]) === 'DROP') logged.cascades = this.draft.value('PRAGMA foreign_keys') === 1n;
    try {
      const statement = this.draft.prepare(sql);
      try {
        statement.bind(parameters);
        const rows = [];
        while (statement.step()) rows.push(statement.row());
        logged.returned = rows.length;
        if (rows.length > 0) this.lastRead = logged;
        if (writesRows(logged.tokens)) logged.changes = this.draft.changes();
        return { columns: statement.columns, rows };
      } finally {
        statement.finalize();
      }
    } catch (error) {
      if (isRefusal(error)) logged.refusal = error;
      throw error;
    }
  }

  private takesNesting({ tokens, place }: LoggedStatement): boolean {
    const [word, ...rest] = tokens.map(keywordOf);
    if (word === 'BEGIN' && this.session.nests && this.draft.inTransaction()) return ++this.nesting > 0;
    if (this.nesting === 0) return false;
    if (word === 'ROLLBACK' && !rest.includes('TO'))
      this.giveUp(place, "A ROLLBACK here undoes the framework's whole transaction once that ends. Use a SAVEPOINT");
    return (word === 'COMMIT' || word === 'END') && this.nesting-- > 0;
  }
}
