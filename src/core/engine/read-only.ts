import { RowlensError } from '../errors';
import type { Queryable } from './queryable';
import { keywordOf, splitStatements, type StatementText, type Token, unquote } from './sql-tokens';
import type { Statement } from './statement';

/** With an argument, any other pragma sets something. */
const PRAGMAS_THAT_ASK_ABOUT = /^((table|index)_(x?info|list)|foreign_key_(list|check)|(integrity|quick)_check)$/i;
const PRAGMAS_THAT_ACT = /^(optimize|incremental_vacuum|wal_checkpoint)$/i;
const WRITING_KEYWORDS =
  /^(INSERT|UPDATE|DELETE|REPLACE|CREATE|DROP|ALTER|VACUUM|REINDEX|ANALYZE|ATTACH|DETACH|BEGIN|COMMIT|END|ROLLBACK|SAVEPOINT|RELEASE)$/;

export interface Pragma {
  name: string;
  argument?: string;
}

export function pragmaOf(tokens: readonly Token[]): Pragma | undefined {
  if (keywordOf(tokens[0]) !== 'PRAGMA') return undefined;
  const [name, , argument] = tokens.slice(tokens[2]?.text === '.' ? 3 : 1);
  return name && { name: unquote(name).toLowerCase(), argument: argument && unquote(argument) };
}

/** The keyword that follows a statement's common table expressions. */
function verbAfterWith(tokens: readonly Token[]): string {
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    if (depth === 0 && tokens[at - 1]?.text === ')' && !['', 'AS'].includes(keywordOf(token))) return keywordOf(token);
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
  }
  return '';
}

/** Whether a statement would change the database or the connection. One that SQLite cannot parse does neither. */
export function isWriting({ tokens }: Pick<StatementText, 'tokens'>): boolean {
  const first = keywordOf(tokens[0]);
  // A pragma takes effect when it is prepared, even under EXPLAIN.
  const pragma = pragmaOf(first === 'EXPLAIN' ? tokens.slice(keywordOf(tokens[1]) === 'QUERY' ? 3 : 1) : tokens);
  if (!pragma) return WRITING_KEYWORDS.test(first === 'WITH' ? verbAfterWith(tokens) : first);
  return pragma.argument === undefined ? PRAGMAS_THAT_ACT.test(pragma.name) : !PRAGMAS_THAT_ASK_ABOUT.test(pragma.name);
}

/** Prepares a user's SQL, which must be one statement that only reads. */
export function prepareReadOnly(db: Queryable, sql: string): Statement {
  const [statement, ...more] = splitStatements(sql);
  if (!statement)
    throw new RowlensError('no-statement', 'There is no SQL statement to run. Try SELECT * FROM sqlite_schema.');
  if (more.length > 0) {
    throw new RowlensError(
      'several-statements',
      `A query is one statement, and this is ${more.length + 1}. Run them one by one.`,
    );
  }
  if (isWriting(statement)) {
    throw new RowlensError(
      'read-only',
      `A query only reads, and this ${keywordOf(statement.tokens[0])} would write. To try a change on a copy, use rowlens rehearse.`,
    );
  }
  return db.prepare(statement.sql);
}
