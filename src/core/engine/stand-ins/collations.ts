// sql.js cannot be given collations, so SQL that names one of the app's is rewritten to compare bytes.
import { applyEdits, keywordOf, type Token, tokenize, unquote } from '../sql-tokens';

const BUILT_IN = /^(BINARY|NOCASE|RTRIM)$/i;
const MARK = 'rowlens-collation:';
const MARKED = new RegExp(String.raw`BINARY/\*${MARK}([\w%.!~'()-]*)\*/`, 'g');

export function isAppCollation(name: string | undefined): name is string {
  return name !== undefined && !BUILT_IN.test(name);
}

function appCollationTokens(sql: string): Token[] {
  if (!/collate/i.test(sql)) return [];
  const isName = (token: Token): boolean => ['word', 'quoted', 'string'].includes(token.kind);
  return tokenize(sql).filter(
    (token, at, tokens) => keywordOf(tokens[at - 1]) === 'COLLATE' && isName(token) && isAppCollation(unquote(token)),
  );
}

export function appCollationsIn(sql: string): string[] {
  return [...new Set(appCollationTokens(sql).map(unquote))];
}

export function collationNotice(name: string): string {
  return `Only the app has the collation ${name}. Sorting and comparing go by bytes in its place.`;
}

/** A comment keeps the app's name, for `restoreCollations`. */
export function standInCollations(sql: string): string {
  const marked = (name: string): string => encodeURIComponent(name).replaceAll('*', '%2A');
  const edits = appCollationTokens(sql).map(({ start, end, text }) => {
    const space = /\w/.test(sql[start - 1]!) ? ' ' : '';
    return { start, end, text: `${space}BINARY/*${MARK}${marked(text)}*/` };
  });
  return applyEdits(sql, edits);
}

export function restoreCollations(sql: string): string {
  return sql.replace(MARKED, (_, name: string) => decodeURIComponent(name));
}
