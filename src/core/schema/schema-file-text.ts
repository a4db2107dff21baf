import { oneLine } from '../plain-text';
import { stringifyExactJson } from '../values/json';
import type { BoundSchema } from './source';

const LINE_WIDTH = 100;

export type SchemaItem = Omit<BoundSchema, 'source'> & { source?: string };

/** An item of a schema file's `schemas`. */
export function schemaFileItem({
  table,
  column,
  rowMatch,
  version,
  name,
  partial,
  columns,
  source,
  schema,
}: SchemaItem): object {
  return {
    table_name: table,
    column_name: column,
    row_match: rowMatch,
    version,
    name,
    partial,
    columns,
    source,
    schema,
  };
}

/** A schema file in its shortest form, with plain row schemas under `tables`. */
export function schemaFileText(schemas: SchemaItem[]): string {
  const isPlain = (item: SchemaItem): boolean =>
    [item.column, item.rowMatch, item.version, item.name, item.columns].every((field) => field === undefined);
  const others = schemas.filter((item) => !isPlain(item));
  const tables = Object.fromEntries(schemas.filter(isPlain).map(({ table, schema }) => [table, schema]));
  return readableJson({
    tables: others.length === 0 || others.length < schemas.length ? tables : undefined,
    schemas: others.length > 0 ? others.map(schemaFileItem) : undefined,
  });
}

/** JSON for a person to edit: what fits on one line stays on one. Nothing in it can act on a terminal. */
export function readableJson(document: unknown): string {
  const write = (value: unknown, margin: string, lead: string): string => {
    if (typeof value !== 'object' || value === null) return lead + oneLine(stringifyExactJson(value));
    const inner = `${margin}  `;
    const members = Array.isArray(value)
      ? value.map((item) => write(item, inner, ''))
      : Object.entries(value).flatMap(([name, item]) =>
          item === undefined ? [] : write(item, inner, `${oneLine(JSON.stringify(name))}: `),
        );
    const [open, close, gap] = Array.isArray(value) ? ['[', ']', ''] : ['{', '}', ' '];
    if (members.length === 0) return lead + open + close;
    const width = members.reduce((sum, member) => sum + member.length + 2, margin.length + lead.length + 2);
    const fits = margin !== '' && width <= LINE_WIDTH && !members.some((member) => member.includes('\n'));
    return (
      lead +
      open +
      (fits ? gap + members.join(', ') + gap : `\n${inner}${members.join(`,\n${inner}`)}\n${margin}`) +
      close
    );
  };
  return `${write(document, '', '')}\n`;
}
