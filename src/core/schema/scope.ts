import { stringifyExactJson } from '../values/json';
import type { BoundSchema } from './source';

/** What part of its table a schema covers, as in `value where key starts with "user:", version 2`. Empty for all of it. */
export function scopeOf({ column, rowMatch = {}, version, name }: Omit<BoundSchema, 'appliesTo'>): string {
  const conditions = Object.entries(rowMatch).map(([matched, value]) =>
    typeof value === 'object' && value !== null
      ? `${matched} starts with ${JSON.stringify(value.prefix)}`
      : `${matched} is ${stringifyExactJson(value)}`,
  );
  const rows = [
    column === undefined ? '' : `column ${column}`,
    conditions.length > 0 ? `where ${conditions.join(' and ')}` : '',
  ];
  return [name, rows.join(' ').trim(), version === undefined ? '' : `version ${version}`].filter(Boolean).join(', ');
}
