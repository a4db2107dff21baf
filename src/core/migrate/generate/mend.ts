import type { Table } from '../../engine/catalog-types';
import type { Cell } from '../../engine/cell';
import type { Random } from '../../random';
import type { Cells, Field } from './field';
import type { Survey } from './survey/survey';
import { scalarOf } from './values/scalars';
import { stored, type Values } from './values/values';

/** From this attempt on, a cell may be made NULL, small or the same as another. */
const LAST_RESORT = 8;

export interface Refused {
  table: Table;
  cells: Cells;
  pinned: Cells;
  /** In SQLite's words. */
  refusal: string;
  /** The columns at fault, where they are known. */
  suspects?: Field[];
  attempt: number;
}

/** The usual forms of text, for a CHECK that is too intricate to read. */
function formsOf(random: Random, { name, length }: Field): string[] {
  const size = Math.min(Math.max(length.min ?? 0, 8), length.max ?? Infinity);
  const made = (letters: string): string => Array.from({ length: size }, () => random.pick([...letters])).join('');
  const kinds = ['date', 'sql-time', 'iso-time', 'uuid'] as const;
  return [
    ...kinds.map((kind) => String(scalarOf(random, kind, name))),
    ...['123456789', 'ABCDEF', 'abcdef'].map(made),
    JSON.stringify([made('abcdef')]),
  ];
}

function namedIn(refusal: string, table: Table, fields: Field[]): Field[] {
  const index = table.indexes.find(({ name }) => refusal.endsWith(`index '${name}'`));
  return fields.filter(({ name, label }) => (index ? index.sql?.includes(name) : `${refusal},`.includes(` ${label},`)));
}

/** Changes the cells that a refusal points at. Returns their columns, which are none if all are pinned. */
export function mend(survey: Survey, values: Values, refused: Refused): Field[] {
  const { table, cells, pinned, refusal, suspects, attempt } = refused;
  const { random } = values;
  const fields = survey.fieldsOf(table);
  const isUnique = refusal.startsWith('UNIQUE');
  const broken = survey.constraints.filter(
    (each) => each.table === table && !suspects && !isUnique && each.messages.some((text) => refusal.includes(text)),
  );
  const named = suspects ?? [...broken.flatMap((each) => each.fields), ...namedIn(refusal, table, fields)];
  // A partial index lets a duplicate pass once the row is outside it.
  const partial = isUnique ? table.indexes.filter((index) => index.unique && index.partial) : [];
  const outside = fields.filter(({ name }) => partial.some(({ sql }) => sql!.split(/\bWHERE\b/i)[1]?.includes(name)));
  const free = (named.length > 0 ? [...named, ...outside] : fields).filter((field) => !pinned.has(field));
  const lastResort = (field: Field): Cell => {
    const other = random.pick(named.length > 0 ? named : fields);
    const same = pinned.get(other) ?? cells.get(other)!;
    const small =
      typeof cells.get(field) === 'string' ? values.ordinary(field) : stored(field, BigInt(random.below(10)));
    const text = String(values.ordinary(field));
    const recased = field.kind === 'text' ? [text.toLowerCase(), text.toUpperCase()] : [];
    const copy = other.kind === field.kind && !field.choices ? [same] : [];
    return random.pick([
      ...(field.choices ? [] : [small, ...recased]),
      ...copy,
      field.isNullable ? null : values.ordinary(field),
    ]);
  };
  for (const field of free) {
    const isDesperate = attempt >= LAST_RESORT && !isUnique && random.below(2) === 0;
    cells.set(field, isDesperate ? lastResort(field) : values.ordinary(field));
  }
  for (const { condition } of broken) {
    for (const comparison of random.pick(condition) ?? []) {
      const value = random.pick(values.around(comparison).meets);
      const { field } = comparison;
      if (value === undefined || !free.includes(field) || (value === null && !field.isNullable)) continue;
      cells.set(field, values.cellFor(comparison, value, cells.get(field)));
    }
  }
  if (attempt > LAST_RESORT && attempt % 2 === 1 && broken.length > 0) {
    for (const field of free.filter(({ column, choices }) => column.affinity === 'TEXT' && !choices)) {
      const forms = formsOf(random, field);
      cells.set(field, forms[((attempt - LAST_RESORT) >> 1) % forms.length]!);
    }
  }
  return free;
}
