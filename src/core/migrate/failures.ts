// Why a step stopped, as a finding.
import type { Draft } from '../engine/draft';
import { moduleNamed } from '../engine/modules';
import { keywordOf } from '../engine/sql-tokens';
import { countOf } from '../plain-text';
import type { DiffFinding } from '../diff/diff-report';
import { type Place, StepFailure, UnreadStep } from '../frameworks/step';
import { blockingRows } from './blocking-rows';
import type { LoggedStatement } from './logged-connection';

const SHOWN_SQL = 80;
/** Only SQLite's complaints about a word: a trigger's or a CHECK's message may hold such characters by right. */
const unreadAt = (characters: string): RegExp =>
  new RegExp(`^(near "|unrecognized token: |no such \\w+: |table .* has no column named ).*[${characters}]`, 's');
const HINTS: [reason: RegExp, hint: string][] = [
  [
    /within a transaction|no transaction is active/,
    'If the app runs it outside a transaction, rehearse with --transaction none',
  ],
  [/^no such (function|module|tokenizer)/, 'If only the app has it, this statement cannot be rehearsed'],
  [
    unreadAt('\u00a0\u2000-\u200b\u202f\u3000'),
    'It holds a no-break or other special space, which SQLite takes for a letter. Type a plain one',
  ],
  [unreadAt('\u2018\u2019\u201c\u201d'), 'It holds curly quotes, which SQLite takes for letters. Type straight ones'],
];

export function shownSql(sql: string): string {
  const words = sql.replace(/\s+/g, ' ');
  return words.length > SHOWN_SQL ? `${words.slice(0, SHOWN_SQL)}…` : words;
}

/** A module that only the other engine has, if that is why a statement was refused. */
export function lackingModule(reason = ''): string | undefined {
  const name = /^no such module: (\w+)/.exec(reason)?.[1];
  return moduleNamed(name?.toLowerCase()) && name;
}

function refusalFinding(draft: Draft, statement: LoggedStatement, reason: string): DiffFinding {
  const module = lackingModule(reason);
  if (module) {
    const message = `${shownSql(statement.sql)} needs ${module}, and no SQLite of rowlens's has that beside the other virtual tables here, so this migration was not run. Supply it as a command, under "steps" in rowlens.config.json`;
    return { severity: 'error', kind: 'migration', rule: 'unread-migration', message, ...statement.place };
  }
  const blocking = blockingRows(draft, statement, reason);
  const count =
    blocking &&
    `${countOf(blocking.rows.rows, 'row')} of ${blocking.table} ${blocking.rows.rows === 1 ? 'is' : 'are'} in its way`;
  const hint = count ?? HINTS.find(([pattern]) => pattern.test(reason))?.[1];
  const finding: DiffFinding = {
    severity: 'error',
    kind: 'migration',
    ...(blocking && { table: blocking.table }),
    ...(blocking?.column !== undefined && { column: blocking.column }),
    rule: 'statement-failed',
    message: `${shownSql(statement.sql)} failed: ${reason}${hint ? `. ${hint}` : ''}`,
    ...statement.place,
  };
  return blocking?.rows.findings(finding)[0] ?? finding;
}

export function leftOpen(log: LoggedStatement[], step: Place): DiffFinding {
  const begin = log.findLast(({ tokens }) => ['BEGIN', 'SAVEPOINT'].includes(keywordOf(tokens[0])));
  const message = 'This transaction is never committed, so its changes would be rolled back. End it with COMMIT';
  const { file, line } = begin?.place ?? step;
  return { severity: 'error', kind: 'migration', rule: 'open-transaction', message, file, line };
}

/** Throws an error that is no fault of the step's. */
export function failureOf(draft: Draft, log: LoggedStatement[], error: unknown): DiffFinding {
  if (error instanceof UnreadStep || error instanceof StepFailure) {
    const rule = error instanceof UnreadStep ? 'unread-migration' : 'statement-failed';
    return {
      severity: 'error',
      kind: 'migration',
      rule,
      message: error.message,
      file: error.place.file,
      line: error.place.line,
    };
  }
  const failed = log.findLast(({ refusal }) => refusal !== undefined && refusal === error);
  if (!failed) throw error;
  return refusalFinding(draft, failed, failed.refusal!.message);
}
