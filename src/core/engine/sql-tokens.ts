import { foldName, isAscii } from './sql-text';

export type TokenKind = 'word' | 'quoted' | 'string' | 'blob' | 'number' | 'parameter' | 'symbol' | 'comment';

export interface Token {
  kind: TokenKind;
  text: string;
  start: number;
  end: number;
}

const WORD = String.raw`[\w$\u0080-\uffff]`;
const SIMPLE_TOKENS: [TokenKind, RegExp][] = [
  ['number', /0[xX][\da-fA-F_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][+-]?\d[\d_]*)?/y],
  ['parameter', new RegExp(String.raw`\?\d*|[:@$]${WORD}+`, 'y')],
  ['word', new RegExp(`${WORD}+`, 'y')],
];
const SPACE = /[ \t\n\f\r\ufeff]*/y;

function endOf(sql: string, closer: string, from: number): number {
  const at = sql.indexOf(closer, from);
  return at < 0 ? sql.length : at + closer.length;
}

/** A doubled quote stands for itself. */
function endOfQuoted(sql: string, start: number): number {
  const quote = sql[start]!;
  let end = endOf(sql, quote, start + 1);
  while (sql[end] === quote) end = endOf(sql, quote, end + 1);
  return end;
}

function scanToken(sql: string, start: number): [TokenKind, end: number] {
  const first = sql[start]!;
  const second = sql[start + 1];
  if (first === '-' && second === '-') return ['comment', endOf(sql, '\n', start)];
  if (first === '/' && second === '*') return ['comment', endOf(sql, '*/', start + 2)];
  if (first === "'") return ['string', endOfQuoted(sql, start)];
  if (first === '"' || first === '`') return ['quoted', endOfQuoted(sql, start)];
  if (first === '[') return ['quoted', endOf(sql, ']', start)];
  if ((first === 'x' || first === 'X') && second === "'") return ['blob', endOf(sql, "'", start + 2)];
  for (const [kind, pattern] of SIMPLE_TOKENS) {
    pattern.lastIndex = start;
    if (pattern.test(sql)) return [kind, pattern.lastIndex];
  }
  return ['symbol', start + 1];
}

/** Splits SQL as SQLite does, except that an operator is one symbol a character. Never throws. */
export function tokenize(sql: string, { comments = false } = {}): Token[] {
  const tokens: Token[] = [];
  for (let position = 0; ;) {
    SPACE.lastIndex = position;
    SPACE.test(sql);
    const start = SPACE.lastIndex;
    if (start >= sql.length) return tokens;
    const [kind, end] = scanToken(sql, start);
    if (comments || kind !== 'comment') tokens.push({ kind, text: sql.slice(start, end), start, end });
    position = end;
  }
}

/** The word in upper case; empty for anything else, a quoted name included. */
export function keywordOf(token: Token | undefined): string {
  if (token?.kind !== 'word') return '';
  const { text } = token;
  return isAscii(text) ? text.toUpperCase() : text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** The name or string without its quotes. */
export function unquote(token: Token): string {
  if (token.kind !== 'quoted' && token.kind !== 'string') return token.text;
  const quote = token.text[0]!;
  const inner = token.text.slice(1, -1);
  return quote === '[' ? inner : inner.replaceAll(quote + quote, quote);
}

/** Whatever may be a name, folded. */
export const namesIn = (tokens: readonly Token[]): Set<string> =>
  new Set(tokens.map((token) => foldName(unquote(token))));

/** The position of the parenthesis that closes the one at `open`, or the end. */
export function closingParenthesis(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = Math.max(0, open); at < tokens.length; at++) {
    if (tokens[at]!.text === '(') depth++;
    else if (tokens[at]!.text === ')' && --depth === 0) return at;
  }
  return tokens.length;
}

export function outsideParentheses(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ text }) => (text === '(' ? depth++ < 0 : text === ')' ? depth-- < 0 : depth === 0));
}

/** The comma-separated items within the parenthesis at `open`. */
export function listItems(tokens: readonly Token[], open: number): Token[][] {
  if (open < 0) return [];
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens.slice(open + 1, closingParenthesis(tokens, open))) {
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
    if (token.text === ',' && depth === 0) items.push([]);
    else items.at(-1)!.push(token);
  }
  return items.filter((item) => item.length > 0);
}

export function sourceOf(sql: string, tokens: readonly Token[]): string {
  return tokens.length === 0 ? '' : sql.slice(tokens[0]!.start, tokens.at(-1)!.end);
}

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** The edits must not overlap. */
export function applyEdits(sql: string, edits: readonly TextEdit[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += sql.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + sql.slice(position);
}

export interface StatementText {
  /** Without the semicolon and the comments around it. */
  sql: string;
  start: number;
  end: number;
  tokens: Token[];
}

function isTrigger(tokens: readonly Token[]): boolean {
  const words = tokens.slice(0, 6).map(keywordOf).join(' ');
  return /^(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP |TEMPORARY )?TRIGGER\b/.test(words);
}

/** A trigger's body has semicolons of its own, and ends at `; END`. */
export function splitStatements(sql: string): StatementText[] {
  const groups: Token[][] = [[]];
  for (const token of tokenize(sql)) {
    const group = groups.at(-1)!;
    const endsStatement =
      token.text === ';' && (!isTrigger(group) || (keywordOf(group.at(-1)) === 'END' && group.at(-2)?.text === ';'));
    if (endsStatement) groups.push([]);
    else group.push(token);
  }
  return groups
    .filter((tokens) => tokens.length > 0)
    .map((tokens) => ({ sql: sourceOf(sql, tokens), start: tokens[0]!.start, end: tokens.at(-1)!.end, tokens }));
}
