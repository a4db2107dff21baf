import type { Column, Table } from '../../engine/catalog-types';
import { parseTable } from '../../engine/ddl';
import { keywordOf, listItems, type Token, tokenize, unquote } from '../../engine/sql-tokens';
import { columnNamed } from '../recognise';

export type CellKind = 'number' | 'text' | 'document' | 'bytes';

/** What a table's definition says about one column. */
export interface Declared {
  name: string;
  kind?: CellKind;
  isInteger: boolean;
  isReal: boolean;
  isBoolean: boolean;
  isRequired: boolean;
  /** A key or a reference, whose values are no enum however often they repeat. */
  isKey: boolean;
  /** The list of a `CHECK (column IN (…))`. */
  allowed?: (string | number)[];
}

export function declaredColumns(table: Table): Declared[] {
  const lists = new Map(parseTable(table.sql).checks.flatMap(({ expression }) => listIn(expression, table)));
  return table.columns.map((column) => {
    const allowed = lists.get(column.name);
    const isBoolean = /^BOOL/i.test(column.declaredType) || allowed?.toSorted().join() === '0,1';
    return {
      name: column.name,
      kind: isBoolean ? 'number' : kindOf(column),
      isInteger: column.affinity === 'INTEGER',
      isReal: column.affinity === 'REAL' || /^(DEC|NUMERIC\s*\()/i.test(column.declaredType),
      isBoolean,
      isRequired: column.notNull || column.keyPosition > 0,
      isKey: column.keyPosition > 0 || table.foreignKeys.some((key) => key.columns.includes(column.name)),
      allowed,
    };
  });
}

function kindOf({ affinity, declaredType }: Column): CellKind | undefined {
  if (affinity === 'INTEGER' || affinity === 'REAL' || /^DEC/i.test(declaredType)) return 'number';
  if (affinity === 'TEXT') return 'text';
  return /BLOB/i.test(declaredType) ? 'bytes' : undefined;
}

function listIn(expression: string, table: Table): [string, (string | number)[]][] {
  const tokens = tokenize(expression);
  // Drizzle writes "table"."column".
  const [name, operator, open] = tokens[1]?.text === '.' ? tokens.slice(2) : tokens;
  const column = name && name.kind !== 'string' ? columnNamed(table, unquote(name)) : undefined;
  if (!column || keywordOf(operator) !== 'IN' || open?.text !== '(') return [];
  const items = listItems(tokens, tokens.indexOf(open));
  const values = items.flatMap((item) => literalIn(item, column));
  const isWhole = values.length > 0 && values.length === items.length && items.at(-1)!.at(-1) === tokens.at(-2);
  // Under another collation the list allows other spellings too.
  return isWhole && column.collation === undefined ? [[column.name, values]] : [];
}

function literalIn([token, more]: Token[], { affinity }: Column): (string | number)[] {
  if (!token || more) return [];
  if (token.kind === 'string') return affinity === 'INTEGER' || affinity === 'REAL' ? [] : [unquote(token)];
  return token.kind === 'number' && affinity !== 'TEXT' && Number.isSafeInteger(Number(token.text))
    ? [Number(token.text)]
    : [];
}
