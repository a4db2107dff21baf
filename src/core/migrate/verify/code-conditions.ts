// What a step's code compares the values of its rows with, as statements that rows can be aimed at.
import type { Cell } from '../../engine/cell';
import { quoteName, sqlLiteral } from '../../engine/sql-text';
import { tokenize } from '../../engine/sql-tokens';
import { groupBy } from '../../group-by';
import type { Aim, GeneratedRow } from '../generate/generated-row';
import type { LoggedStatement } from '../logged-connection';

const MAX_LITERAL = 100;

function conditionsOn(column: string, cell: Cell, literals: Cell[]): string[] {
  const isText = typeof cell === 'string';
  // Empty text and zero are false in some languages, and no comparison shows that.
  return [isText ? '' : 0n, ...literals]
    .filter((literal) => (typeof literal === 'string') === isText && String(literal).length <= MAX_LITERAL)
    .map((literal) => `${quoteName(column)} ${isText ? '=' : '<='} ${sqlLiteral(literal)}`);
}

/** Generated values are distinct, so one that turns up in a condition tells which column it came from. */
export function conditionsInCode(log: LoggedStatement[], rows: GeneratedRow[]): Aim['statements'] {
  const cells = rows.flatMap(({ table, cells }) => [...cells].map(([column, cell]) => ({ table, column, cell })));
  const owners = groupBy(
    cells.filter(({ cell }) => String(cell).length > 1),
    ({ cell }) => String(cell),
  );
  const statements = log
    .flatMap(({ operands = [] }) => operands)
    .flatMap((operands) => {
      const literals = operands.filter((operand) => !owners.has(String(operand)));
      return operands
        .flatMap((operand) => owners.get(String(operand)) ?? [])
        .flatMap(({ table, column, cell }) =>
          conditionsOn(column, cell, literals).map((it) => `SELECT 1 FROM ${quoteName(table)} WHERE ${it}`),
        );
    });
  return [...new Set(statements)].map((sql) => ({ sql, tokens: tokenize(sql) }));
}
