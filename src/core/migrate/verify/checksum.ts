// Generated rows cannot be counted, so an accepted finding is tied to the statements that bring it about instead.
import { sha256 } from '@noble/hashes/sha2.js';
import type { DiffFinding } from '../../diff/diff-report';
import { toHex } from '../../engine/bytes-text';
import { foldName } from '../../engine/sql-text';
import { keywordOf, namesIn, type Token, unquote } from '../../engine/sql-tokens';
import { isFrameworkTable } from '../../frameworks/manifests';
import { effectsOf, tablesFeeding } from '../effects';
import { type LoggedStatement, withBoundValues } from '../logged-connection';

const LENGTH = 12;
/** Code may write the time or a random id into its SQL, which is another on each run. */
const CHANGING_VALUE = /(\d\D*){8}/;

function spellingOf(token: Token): string {
  if (token.kind === 'word' || token.kind === 'quoted') return foldName(unquote(token));
  return CHANGING_VALUE.test(token.text) ? '?' : token.text;
}

const touchesRows = ({ tokens }: LoggedStatement): boolean =>
  tokens.some((token) => keywordOf(token) === 'SELECT') ||
  /^(INSERT|REPLACE|UPDATE|DELETE|WITH)$/.test(keywordOf(tokens[0]));

const selectsAll = ({ tokens }: LoggedStatement): boolean =>
  tokens.some(({ text }, at) => text === '*' && /^(select|distinct|[.,])$/i.test(tokens[at - 1]?.text ?? ''));

function statementsBehind({ rule, table, column, file, line }: DiffFinding, log: LoggedStatement[]): LoggedStatement[] {
  const effects = effectsOf(log);
  const tables = table === undefined ? [] : [...tablesFeeding(effects, table)];
  const near = log.filter((it) => touchesRows(it) && tables.some((name) => namesIn(it.tokens).has(name)));
  const updates = new Map(effects.flatMap((it) => (it.action === 'update' ? [[it.statement, it.columns!]] : [])));
  const named = namesIn(near.flatMap((it) => (updates.has(it) ? [] : it.tokens)));
  const own = near.filter((it) =>
    column === undefined
      ? // An UPDATE decides which rows are lost only through a column that the others go by.
        (updates.get(it)?.some((name) => named.has(name)) ?? true)
      : selectsAll(it) || namesIn(it.tokens).has(foldName(column)),
  );
  // The cause may lie in another table, as with a cascade or a trigger.
  const blamed = log.filter(
    (it) => (touchesRows(it) || rule === 'statement-failed') && it.place.file === file && it.place.line === line,
  );
  return blamed.some((it) => own.includes(it)) ? own : [...own, ...blamed];
}

/**
 * Of the statements that read or write the finding's column, or else its table's rows. Accepted files hold it, so it
 * must not change between releases. `log` is of a run without rows, which no seed affects.
 */
export function checksumOf(finding: DiffFinding, log: LoggedStatement[]): string | undefined {
  const { rule, rows, rowid, key } = finding;
  if ((rows ?? rowid ?? key) === undefined && rule !== 'statement-failed') return undefined;
  const texts = statementsBehind(finding, log)
    .filter(({ tokens }) => ![...namesIn(tokens)].some(isFrameworkTable))
    .map(withBoundValues)
    .map(({ tokens }) => tokens.flatMap((token) => (token.text === ';' ? [] : spellingOf(token))).join(' '));
  return texts.length > 0 ? toHex(sha256(new TextEncoder().encode(texts.join(';')))).slice(0, LENGTH) : undefined;
}
