import type { Cell } from '../../../engine/cell';
import { sqlLiteral } from '../../../engine/sql-text';
import type { Field } from '../field';
import type { Subject } from '../survey/conditions';

export function listed(items: string[]): string {
  return items.length < 2 ? items.join() : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function sameIn(fields: Field[], nearly = ''): string {
  return `two rows of ${fields[0]!.table.name} have ${nearly}the same ${listed(fields.map(({ name }) => name))}`;
}

export function clauseFor({ field, isLength, path }: Subject, value: Cell): string {
  if (path !== undefined) return `${path} in ${field.label} is ${sqlLiteral(value)}`;
  if (isLength && value !== null) return `${field.label} has a length of ${sqlLiteral(value)}`;
  return `${field.label} is ${value === '' ? 'empty' : sqlLiteral(value)}`;
}
