// Whether a table still refuses all that a CHECK did, however its CHECKs are now divided, ordered or spelled.
import { closingParenthesis, keywordOf, type Token, tokenize } from '../../engine/sql-tokens';
import { sameName, sameSql, withoutOuterParentheses } from '../../schema/structure/meaning';
import type { TableStructure } from '../../schema/structure/structure';
import type { Tolerances } from '../../schema/structure/tolerances';

/** Conditions of which a row has to meet one. */
type Clause = string[];

/** Each sign of an operator is a token. */
const SYNONYMS: Record<string, string> = { '!=': '<>', '==': '=' };

const isLiteral = (token?: Token): boolean => token?.kind === 'string' || token?.kind === 'number';

function textOf(tokens: Token[]): string {
  const pairAt = (at: number): string | undefined => SYNONYMS[`${tokens[at]?.text}${tokens[at + 1]?.text}`];
  return tokens.map(({ text }, at) => (pairAt(at - 1) ? '' : (pairAt(at) ?? text))).join(' ');
}

function split(tokens: Token[], word: 'AND' | 'OR'): Token[][] {
  const parts: Token[][] = [[]];
  let [openCases, openRanges] = [0, 0];
  for (let at = 0; at < tokens.length; at++) {
    const keyword = keywordOf(tokens[at]);
    const end = tokens[at]!.text === '(' ? Math.max(at, closingParenthesis(tokens, at)) : at;
    if (keyword === word && openCases + openRanges === 0) parts.push([]);
    else parts.at(-1)!.push(...tokens.slice(at, end + 1));
    if (keyword === 'CASE' || keyword === 'END') openCases += keyword === 'CASE' ? 1 : -1;
    if (keyword === 'BETWEEN' || (keyword === 'AND' && openRanges > 0)) openRanges += keyword === 'AND' ? -1 : 1;
    at = end;
  }
  return parts;
}

function alternativesOf(tokens: Token[]): Clause {
  const [column, operator, ...rest] = tokens;
  const items = withoutOuterParentheses(rest).filter(({ text }) => text !== ',');
  const isList = keywordOf(operator) === 'IN' && items.length > 0 && items.every(isLiteral);
  return isList ? items.map(({ text }) => `${column!.text} = ${text}`) : [textOf(tokens)];
}

function clausesOf(written: Token[]): Clause[] {
  const tokens = withoutOuterParentheses(written);
  const [either, both] = [split(tokens, 'OR'), split(tokens, 'AND')];
  if (either.length > 1) return [either.map(withoutOuterParentheses).flatMap(alternativesOf)];
  if (both.length > 1) return both.flatMap(clausesOf);
  const [column, operator, low, , high] = tokens;
  const isRange = tokens.length === 5 && keywordOf(operator) === 'BETWEEN' && isLiteral(low) && isLiteral(high);
  return isRange
    ? [[`${column!.text} >= ${low!.text}`], [`${column!.text} <= ${high!.text}`]]
    : [alternativesOf(tokens)];
}

function clausesIn(expression: string): Clause[] {
  const isQualifier = (token: Token, at: number, all: Token[]): boolean =>
    token.text === '.' || all[at + 1]?.text === '.';
  return clausesOf(tokenize(expression).filter((token, at, all) => !isQualifier(token, at, all)));
}

export function impliesCheck({ checks = [], columns }: TableStructure, expression: string, how: Tolerances): boolean {
  const held = checks.flatMap((check) => (check.expression === undefined ? [] : clausesIn(check.expression)));
  const isRequired = (condition: string): boolean => {
    const name = /^["`[]?(\w+)["`\]]? is not null$/i.exec(condition)?.[1];
    return name !== undefined && columns.some((column) => column.notNull && sameName(name, column.name, how));
  };
  return clausesIn(expression).every(
    (clause) =>
      clause.some(isRequired) ||
      held.some((other) => other.every((is) => clause.some((was) => sameSql(was, is, how.renames)))),
  );
}
