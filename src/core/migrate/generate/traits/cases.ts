// The values that are worth a row of their own.
import type { Table } from '../../../engine/catalog-types';
import { type Cell, sameCell } from '../../../engine/cell';
import type { Cells, Field } from '../field';
import type { GeneratedRow } from '../generated-row';
import type { Comparison } from '../survey/conditions';
import { defaultOf } from '../survey/guess';
import type { Survey } from '../survey/survey';
import { stored, type Values } from '../values/values';
import { clauseFor, listed } from './wording';

const MAX_CHOICES = 24;
const MAX_PAIRS = 40;
const TEXTS: [string, (text: string) => string][] = [
  ['is empty', () => ''],
  ['is long', (text) => `${text} ${'and so on '.repeat(110)}end`],
  ['has quotes and letters outside ASCII', (text) => `${text} d'Été, "日本語" 🙂`],
];

export interface Setting {
  field: Field;
  cell: Cell;
  clause: string;
}

/** What is set in one row, or in one row each of tables that are joined. */
export type Case = Setting[];

export const cellsOf = (settings: Setting[]): Cells => new Map(settings.map(({ field, cell }) => [field, cell]));

const setting = (field: Field, value: Cell): Setting => {
  const cell = stored(field, value);
  return { field, cell, clause: clauseFor({ field }, cell) };
};

/** Whether an app might store this in the column. */
function isPlausible({ field, isLength, path, operator }: Comparison, value: Cell): boolean {
  if (path !== undefined) return true;
  if (value === null) return field.isNullable;
  if (isLength) return Number(value) >= 0 && !field.choices && ['text', 'blob', 'list'].includes(field.kind!);
  if (operator === '=' || operator === 'LIKE' || operator === 'GLOB') return true;
  if (field.choices && (field.kind === 'boolean' || typeof value === 'string')) return field.choices.includes(value);
  return typeof value !== 'string' || field.kind === 'text';
}

/** A value for each comparison that makes it true, but false for the one that is to be `missed`. */
export function settingsFor(values: Values, comparisons: Comparison[], missed?: Comparison): Case {
  const settings: Setting[] = [];
  for (const comparison of missed ? [missed, ...comparisons.filter((each) => each !== missed)] : comparisons) {
    const { field, path } = comparison;
    const { meets, misses } = values.around(comparison);
    const value = (comparison === missed ? misses : meets).find((it) => isPlausible(comparison, it));
    const earlier = settings.findLast((each) => each.field === field);
    if (value === undefined || (earlier && path === undefined) || (field === missed?.field && comparison !== missed))
      continue;
    settings.push({
      field,
      cell: values.cellFor(comparison, value, earlier?.cell),
      clause: clauseFor(comparison, value),
    });
  }
  return settings;
}

/** Each literal and boundary alone, each conjunction together, and each conjunction with one part failing. */
export function conditionCases({ conditions }: Survey, values: Values): Case[] {
  const alternatives = conditions.flat();
  const alone = alternatives.flat().flatMap((comparison) =>
    Object.values(values.around(comparison))
      .flat()
      .filter((value) => isPlausible(comparison, value))
      .map((value) => [
        { field: comparison.field, cell: values.cellFor(comparison, value), clause: clauseFor(comparison, value) },
      ]),
  );
  const conjunctions = alternatives.filter(({ length }) => length > 1);
  return [
    ...conjunctions.map((comparisons) => settingsFor(values, comparisons)),
    ...alone,
    ...conjunctions.flatMap((comparisons) => comparisons.map((missed) => settingsFor(values, comparisons, missed))),
  ];
}

export function equalCases({ comparedPairs }: Survey, values: Values): Case[] {
  return comparedPairs.map(([a, b]) => {
    const [cell, clause] = [values.ordinary(a), `${a.label} equals ${b.name}`];
    return [a, b].map((field) => ({ field, cell: stored(field, cell), clause }));
  });
}

/** Ordinary keys are distinct from all other values, so none is what nearly every table starts with. */
export function firstKeyCases(survey: Survey, tables: Table[]): Case[] {
  const keys = tables.flatMap((table) => survey.field(table, table.rowidAlias) ?? []);
  return keys.map((field) => [setting(field, 1n)]);
}

function statesOf(field: Field): Setting[] {
  const choices = field.choices?.slice(0, MAX_CHOICES) ?? [];
  return [...(field.isNullable ? [null] : []), ...choices].map((value) => setting(field, value));
}

export function choicesIn({ cells }: GeneratedRow, fields: Field[]): GeneratedRow['choices'] {
  return fields.flatMap((field) => {
    const [cell, choices = []] = [cells.get(field.name)!, field.isExamined ? field.choices : undefined];
    const others = choices
      .slice(0, MAX_CHOICES)
      .map((it) => stored(field, it))
      .filter((it) => !sameCell(it, cell));
    return others.length > 0 ? { column: field.name, clause: clauseFor({ field }, cell), others } : [];
  });
}

/** NULL, each choice and the default. Of a column that is only copied, the ordinary rows show both booleans. */
export function columnCases(fields: Field[]): Case[] {
  return fields.flatMap((field) => {
    const fallback = field.isExamined && !field.choices ? defaultOf(field) : undefined;
    const isShown = !field.isExamined && (field.choices?.length ?? 0) <= 3;
    const states = statesOf(field).filter(({ cell }) => cell === null || !isShown);
    return [...states, ...(fallback === undefined || fallback === null ? [] : [setting(field, fallback)])].map((it) => [
      it,
    ]);
  });
}

export function pairCases(fields: Field[]): Case[] {
  const states = fields.filter(({ isExamined }) => isExamined).map(statesOf);
  const pairs = states.flatMap((first, at) =>
    first.flatMap((a) =>
      states
        .slice(at + 1)
        .flat()
        .map((b) => [a, b]),
    ),
  );
  const stride = Math.max(1, pairs.length / MAX_PAIRS);
  return Array.from({ length: Math.min(pairs.length, MAX_PAIRS) }, (_, at) => pairs[Math.floor(at * stride)]!);
}

/** One column at a time where a statement looks into the text, and the others all in one row. */
export function textCases(survey: Survey, values: Values, table: Table): Case[] {
  const linked = survey.links.flatMap(({ from, to }) => [...from, ...to]);
  const fields = survey.fieldsOf(table).filter((field) => {
    const isFree = !field.choices && !field.pattern && !field.rule && field.column.keyPosition === 0;
    return field.isNamed && isFree && !linked.includes(field) && !/(_i|I)d$/.test(field.name);
  });
  const texts = fields.filter(({ kind }) => kind === 'text');
  const groups = [...texts.filter((it) => it.isExamined).map((it) => [it]), texts.filter((it) => !it.isExamined)];
  const cases = groups.flatMap((group) =>
    TEXTS.map(([state, change]) => {
      const cells = group.map((field) => ({ field, cell: change(String(values.ordinary(field))) }));
      const allowed = cells.filter(
        ({ field, cell }) => field.isExamined || cell.length <= (field.length.max ?? Infinity),
      );
      const labels = allowed.map(({ field }) => field.label);
      const subject =
        labels.length > 3 ? `the text in ${table.name}` : `${labels.length > 1 ? 'each of ' : ''}${listed(labels)}`;
      return allowed.map((it) => ({ ...it, clause: `${subject} ${state}` }));
    }),
  );
  const lists = fields
    .filter(({ isExamined }) => isExamined)
    .flatMap((field): Case[] => {
      if (field.kind === 'json-array') return [[setting(field, '[]')]];
      if (field.kind !== 'list') return [];
      if (field.listOf) return [[setting(field, '')]];
      const [cell] = String(values.ordinary(field)).split(field.separator ?? ',');
      return [
        [setting(field, '')],
        [{ field, cell: cell!, clause: `${field.label} has no '${field.separator ?? ','}'` }],
      ];
    });
  return [...cases, ...lists];
}
