// Whether two names, types or pieces of SQL mean the same.
import { parseVirtualTable } from '../../engine/ddl';
import { affinityOf } from '../../engine/read-catalog';
import { foldName } from '../../engine/sql-text';
import { closingParenthesis, keywordOf, sourceOf, type Token, tokenize, unquote } from '../../engine/sql-tokens';
import type { Tolerances } from './tolerances';

export function sameName(expected: string, actual: string, { exactNames, renames }: Partial<Tolerances>): boolean {
  if (exactNames) return expected === actual;
  return foldName(expected) === foldName(actual) || renames?.get(foldName(expected)) === foldName(actual);
}

export const sameList = <T>(expected: T[], actual: T[], same: (expected: T, actual: T) => boolean): boolean =>
  expected.length === actual.length && expected.every((item, at) => same(item, actual[at]!));

export const sameNames = (expected: string[], actual: string[], tolerances: Partial<Tolerances> = {}): boolean =>
  sameList(expected, actual, (a, b) => sameName(a, b, tolerances));

const TYPE_MEANINGS = {
  spelling: (type: string) => foldName(type).replace(/\s+/g, '').replace(/^int$/, 'integer'),
  text: foldName,
  'without-length': (type: string) => foldName(type).replace(/\s*\(.*/s, ''),
  affinity: (type: string) => type && affinityOf(type),
};

export function sameType(expected: string, actual: string, { types }: Tolerances): boolean {
  const meaning = TYPE_MEANINGS[types ?? 'spelling'];
  return meaning(expected) === meaning(actual);
}

export function withoutOuterParentheses(tokens: Token[]): Token[] {
  const isWrapped = tokens[0]?.text === '(' && closingParenthesis(tokens, 0) === tokens.length - 1;
  return isWrapped ? withoutOuterParentheses(tokens.slice(1, -1)) : tokens;
}

const isName = (token: Token): boolean => token.kind === 'word' || token.kind === 'quoted';

function wordOf(token: Token): string {
  if (token.kind === 'string') return token.text;
  if (token.kind === 'number') return String(Number(token.text) || token.text.replace(/^[0.]+$/, '0'));
  return foldName(unquote(token));
}

/** Whether two pieces of SQL differ only in quoting, letter case, spacing, comments and what was renamed. */
export function sameSql(expected: string, actual: string, renames?: Tolerances['renames']): boolean {
  const tokensOf = (sql: string): Token[] => withoutOuterParentheses(tokenize(sql));
  return sameList(
    tokensOf(expected),
    tokensOf(actual),
    (a, b) => wordOf(a) === wordOf(b) || (isName(a) && renames?.get(wordOf(a)) === wordOf(b)),
  );
}

/** A default's value in one spelling: `(0)`, `0` and `false` are one, and so are `'a'` and `"a"`. */
export function defaultMeaning(sql: string | undefined): string {
  const tokens = withoutOuterParentheses(tokenize(sql || 'NULL'));
  const [only] = tokens;
  if (only && tokens.length === 1) {
    if (only.kind === 'string' || only.kind === 'quoted') return `'${unquote(only)}'`;
    if (keywordOf(only) === 'TRUE' || keywordOf(only) === 'FALSE') return keywordOf(only) === 'TRUE' ? '1' : '0';
  }
  return tokens.map(wordOf).join(' ');
}

export function sameDefault(expected: string, actual: string, { exactSql }: Tolerances): boolean {
  if (!exactSql) return defaultMeaning(expected) === defaultMeaning(actual);
  // SQLite reports `DEFAULT (0)` as `0`.
  return expected === actual || (actual !== '' && /^\((.*)\)$/s.exec(expected)?.[1]?.trim() === actual);
}

export const moduleOf = (sql: string): string => (parseVirtualTable(sql) ? sql.replace(/^.*?\busing\s+/is, '') : '');

/** The last three are FTS5's. */
const FTS_OPTION =
  /^(tokenize|compress|content|languageid|matchinfo|notindexed|order|prefix|uncompress|content_rowid|columnsize|detail)=/;

export function ftsOptions(module: string): string {
  const sql = `CREATE VIRTUAL TABLE t USING ${module}`;
  const written = parseVirtualTable(sql)?.arguments.map((tokens) => sourceOf(sql, tokens)) ?? [];
  return [...new Set(written.filter((argument) => FTS_OPTION.test(argument)))].sort().join(', ') || 'no options';
}

/** What follows the name in CREATE VIEW or CREATE TRIGGER. SQLite stores neither TEMP nor IF NOT EXISTS. */
export function bodyOf(sql: string): string {
  return sql.slice(tokenize(sql)[3]?.start ?? 0);
}
