// Values that a key tells apart, and that a collation, a function or a shift by one may not.
import type { Cell } from '../../../engine/cell';
import type { Field } from '../field';

/** Gives the cell itself where it does not apply. */
type Change = (cell: Cell, field: Field) => Cell;

const onText =
  (change: (text: string) => string): Change =>
  (cell, { kind }) =>
    typeof cell === 'string' && ['text', 'email', 'url'].includes(kind!) ? change(cell) : cell;

const withSpace = (text: string): string => `${text} `;

const otherLastDigit = (digit: string): string => String(Number(digit) ^ 1);

const next: Change = (cell, { kind }) => {
  if (typeof cell === 'bigint') return cell + 1n;
  if (typeof cell === 'number') return cell + 1 / 1024;
  return typeof cell === 'string' && kind !== 'date' && !kind!.startsWith('json')
    ? cell.replace(/\d(?=\D*$)/, otherLastDigit)
    : cell;
};

const otherCase = (text: string): string => (text === text.toUpperCase() ? text.toLowerCase() : text.toUpperCase());

/** Each with the words before and after "the same name". */
export const NEAR_TWINS: [before: string, after: string, Change][] = [
  ['', ' but for letter case', onText(otherCase)],
  ['', ' but for a space at the end', onText(withSpace)],
  ['nearly ', '', next],
];
