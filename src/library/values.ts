import type { Cell } from '../core/engine/cell';
import { tokenize } from '../core/engine/sql-tokens';
import type { SqlParameters } from '../core/engine/statement';
import { RowlensError } from '../core/errors';
import { bytesOf } from './arguments';
import type { QueryParameters, Value } from './types';

export function valueOf(cell: Cell): Value {
  return typeof cell === 'bigint' && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
}

function cellOf(value: unknown, name: string): Cell {
  if (value === null || typeof value === 'string' || typeof value === 'bigint') return value;
  if (typeof value === 'boolean') return BigInt(value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  const bytes = bytesOf(value);
  if (bytes) return bytes;
  const invalidText = bytesOf((value as { invalidText?: unknown } | undefined)?.invalidText);
  if (invalidText) return { invalidText };
  throw new RowlensError(
    'bad-parameter',
    `Parameter ${name} is ${typeof value === 'object' ? 'an object' : typeof value}. Give null, a number, a bigint, a boolean, a string or bytes.`,
  );
}

export function parametersOf(given: QueryParameters, sql: string): SqlParameters {
  if (Array.isArray(given)) return Array.from(given, (value, at) => cellOf(value, String(at + 1)));
  if (typeof given !== 'object' || given === null) {
    throw new RowlensError('bad-parameter', 'Parameters come in an array, or in an object by name.');
  }
  const named = tokenize(sql).filter((token) => token.kind === 'parameter');
  const withPrefix = (name: string): string => named.find(({ text }) => text.slice(1) === name)?.text ?? name;
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [withPrefix(name), cellOf(value, name)]));
}
