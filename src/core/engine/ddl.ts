// What SQLite's pragmas do not tell about a definition, read from its text.
import type { Table } from './catalog-types';
import { foldName } from './sql-text';
import { closingParenthesis, keywordOf, listItems, sourceOf, type Token, tokenize, unquote } from './sql-tokens';

export interface CheckConstraint {
  name?: string;
  expression: string;
  /** The column in whose definition it stands. */
  column?: string;
}

/** Where a PRIMARY KEY or UNIQUE clause stands in the text. */
export interface KeyClause {
  start: number;
  end: number;
  primary: boolean;
}

export interface ColumnDefinition {
  name: string;
  collation?: string;
  generatedAs?: string;
}

export interface TableDefinition {
  columns: ColumnDefinition[];
  checks: CheckConstraint[];
  keyClauses: KeyClause[];
  /** The offset just after the last column or constraint. */
  bodyEnd: number;
  withoutRowid: boolean;
  strict: boolean;
}

const TABLE_CONSTRAINTS = new Set(['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN']);

const firstParenthesis = (tokens: readonly Token[]): number => tokens.findIndex((token) => token.text === '(');

/** The position of the last token of the key clause that starts at `at`. */
function endOfKeyClause(item: Token[], at: number): number {
  let end = keywordOf(item[at]) === 'PRIMARY' ? at + 1 : at;
  if (item[end + 1]?.text === '(') end = closingParenthesis(item, end + 1);
  if (['ASC', 'DESC'].includes(keywordOf(item[end + 1]))) end++;
  if (keywordOf(item[end + 1]) === 'ON' && keywordOf(item[end + 2]) === 'CONFLICT') end += 3;
  return Math.min(end, item.length - 1);
}

function readItem(sql: string, item: Token[], table: TableDefinition, comma: number): void {
  const column: ColumnDefinition | undefined = TABLE_CONSTRAINTS.has(keywordOf(item[0]))
    ? undefined
    : { name: unquote(item[0]!) };
  if (column) table.columns.push(column);
  for (let at = column ? 1 : 0; at < item.length; at++) {
    const keyword = keywordOf(item[at]);
    const next = item[at + 1];
    const isNamed = keywordOf(item[at - 2]) === 'CONSTRAINT';
    const inParentheses = (): string => sourceOf(sql, item.slice(at + 2, closingParenthesis(item, at + 1)));
    if (item[at]!.text === '(') at = closingParenthesis(item, at);
    else if (keyword === 'COLLATE' && column && next) column.collation = unquote(next);
    else if (keyword === 'AS' && column && next?.text === '(') column.generatedAs = inParentheses();
    else if (keyword === 'CHECK' && next?.text === '(') {
      const name = isNamed ? unquote(item[at - 1]!) : undefined;
      table.checks.push({ name, expression: inParentheses(), column: column?.name });
    } else if (keyword === 'PRIMARY' || keyword === 'UNIQUE') {
      const first = isNamed ? at - 2 : at;
      const last = endOfKeyClause(item, at);
      const isWholeItem = first === 0 && last === item.length - 1;
      const start = isWholeItem ? comma : item[first]!.start;
      table.keyClauses.push({ start, end: item[last]!.end, primary: keyword === 'PRIMARY' });
      at = last;
    }
  }
}

/** Every state of a database has nearly the same tables, and `verify` opens thousands. */
const parsed = new Map<string, TableDefinition>();
const MAX_PARSED = 500;

export function parseTable(sql: string): Readonly<TableDefinition> {
  if (parsed.size > MAX_PARSED) parsed.clear();
  if (!parsed.has(sql)) parsed.set(sql, readTable(sql));
  return parsed.get(sql)!;
}

function readTable(sql: string): TableDefinition {
  const tokens = tokenize(sql);
  const open = firstParenthesis(tokens);
  const items = open < 0 ? [] : listItems(tokens, open);
  const options = open < 0 ? [] : tokens.slice(closingParenthesis(tokens, open)).map(keywordOf);
  const table: TableDefinition = {
    columns: [],
    checks: [],
    keyClauses: [],
    bodyEnd: 0,
    withoutRowid: options.includes('WITHOUT'),
    strict: options.includes('STRICT'),
  };
  for (const item of items) {
    readItem(sql, item, table, table.bodyEnd);
    table.bodyEnd = item.at(-1)!.end;
  }
  return table;
}

export interface IndexDefinition {
  /** Each column or expression, with its COLLATE and without its direction. */
  terms: string[];
  where?: string;
}

export function parseIndex(sql: string): IndexDefinition {
  const tokens = tokenize(sql);
  const open = firstParenthesis(tokens);
  const terms = listItems(tokens, open).map((item) =>
    sourceOf(sql, ['ASC', 'DESC'].includes(keywordOf(item.at(-1))) ? item.slice(0, -1) : item),
  );
  const where = sourceOf(sql, tokens.slice(closingParenthesis(tokens, open) + 2));
  return { terms, where: where || undefined };
}

export interface VirtualTableDefinition {
  /** In lower case. */
  module: string;
  arguments: Token[][];
}

export function parseVirtualTable(sql: string): VirtualTableDefinition | undefined {
  const tokens = tokenize(sql);
  const using = tokens.findIndex((token) => keywordOf(token) === 'USING');
  const module = tokens[using + 1];
  if (keywordOf(tokens[1]) !== 'VIRTUAL' || using < 0 || !module) return undefined;
  const hasArguments = tokens[using + 2]?.text === '(';
  return { module: unquote(module).toLowerCase(), arguments: hasArguments ? listItems(tokens, using + 2) : [] };
}

/** The table whose rows a search index reads in place of its own. Empty for one that keeps no text at all. */
export function contentOf({ kind, sql }: Pick<Table, 'kind' | 'sql'>): string | undefined {
  const options = kind === 'virtual' ? parseVirtualTable(sql)?.arguments : undefined;
  const content = options?.find(([name, sign]) => foldName(name!.text) === 'content' && sign?.text === '=');
  return content && (content[2] ? unquote(content[2]) : '');
}
