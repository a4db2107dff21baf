import type { Cell } from '../../../engine/cell';
import type { Field } from '../field';
import { fieldOf, isQuery, positionOf, split, type Term } from './terms';

/** What is compared: a column, its length, or a member of its document. */
export interface Subject {
  field: Field;
  isLength?: boolean;
  path?: string;
}

export interface Comparison extends Subject {
  /** `=` is for any of the values, NULL included. */
  operator: '=' | '<' | '>' | '<=' | '>=' | 'LIKE' | 'GLOB';
  values: Cell[];
  isNegated: boolean;
}

/** Alternatives, in each of which all comparisons hold. What is not understood is left out of its alternative. */
export type Condition = Comparison[][];

const MAX_ALTERNATIVES = 16;
const MIRRORED = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' } as const;
const OPERATORS = [...Object.keys(MIRRORED), ...'= == != <> IS ISNULL NOTNULL IN LIKE GLOB BETWEEN NOT'.split(' ')];

function subjectOf(terms: Term[]): Subject | undefined {
  const [first, arrow, member] = terms;
  const [inner = [], [path] = []] = split(first?.inner ?? [], ',');
  const of = (field: Field | undefined, more?: Partial<Subject>): Subject | undefined => field && { field, ...more };
  if (terms.length === 3 && arrow!.word.startsWith('->')) return of(first!.field, { path: String(member!.value) });
  if (terms.length === 1 && first!.word === 'LENGTH') return of(fieldOf(inner), { isLength: true });
  if (terms.length === 1 && first!.word === 'JSON_EXTRACT') return of(fieldOf(inner), { path: String(path?.value) });
  return isQuery(first?.inner) ? undefined : of(fieldOf(terms));
}

const literalOf = (terms: Term[]): Cell | undefined => (terms.length === 1 ? terms[0]!.value : undefined);

function comparisonsOf(terms: Term[], isNegated: boolean): Condition {
  const at = positionOf(terms, ...OPERATORS);
  const left = at < 0 ? terms : terms.slice(0, at);
  const words = terms.slice(at, at + 2).filter(({ word }) => at >= 0 && OPERATORS.includes(word));
  const right = split(terms.slice(at + words.length), 'ESCAPE', 'COLLATE')[0]!;
  const operator = words.find(({ word }) => word !== 'NOT')?.word ?? 'IS';
  const isMirrored = at >= 0 && literalOf(left) !== undefined;
  const subject = subjectOf(isMirrored ? right : left);
  const negates = isNegated !== positionOf(words, 'NOT', '!=', '<>', 'NOTNULL') >= 0;
  const compare = (operator: Comparison['operator'], ...values: (Cell | undefined)[]): Comparison[] => {
    const known = values.filter((value) => value !== undefined);
    return subject && known.length > 0 ? [{ ...subject, operator, values: known, isNegated: negates }] : [];
  };
  const value = literalOf(isMirrored ? left : right);
  if (at < 0) return [subject?.isLength ? compare('>', 0n) : compare('=', 1n)];
  if (operator.endsWith('NULL')) return [compare('=', null)];
  if (operator === 'IN') return [compare('=', ...split(right[0]?.inner ?? [], ',').map(literalOf))];
  if (operator === 'LIKE' || operator === 'GLOB') {
    return [typeof value === 'string' ? compare(operator, value) : []];
  }
  if (operator === 'BETWEEN') {
    const [low, high] = split(right, 'AND').map(literalOf);
    return negates ? [compare('>=', low), compare('<=', high)] : [[...compare('>=', low), ...compare('<=', high)]];
  }
  const order = operator as keyof typeof MIRRORED;
  return [compare(order in MIRRORED ? (isMirrored ? MIRRORED[order] : order) : '=', value)];
}

/** Splits at each AND that does not belong to a BETWEEN. */
export function conjunctsOf(terms: Term[]): Term[][] {
  const parts: Term[][] = [];
  for (const part of split(terms, 'AND')) {
    const last = parts.at(-1) ?? [];
    if (positionOf(last, 'BETWEEN') >= 0 && positionOf(last, 'AND') < 0) last.push({ word: 'AND' }, ...part);
    else parts.push(part);
  }
  return parts;
}

function allOf(conditions: Condition[]): Condition {
  const both = (a: Condition, b: Condition): Condition =>
    a.flatMap((first) => b.map((second) => [...first, ...second])).slice(0, MAX_ALTERNATIVES);
  return conditions.reduce(both, [[]]);
}

export function conditionOf(terms: Term[], isNegated = false): Condition {
  const alternatives = split(terms, 'OR');
  const parts = alternatives.length > 1 ? alternatives : conjunctsOf(terms);
  if (parts.length > 1) {
    const conditions = parts.map((part) => conditionOf(part, isNegated));
    return (parts === alternatives) === isNegated ? allOf(conditions) : conditions.flat();
  }
  const [first] = terms;
  if (first?.word === 'NOT') return conditionOf(terms.slice(1), !isNegated);
  if (terms.length === 1 && first!.word === '(' && !isQuery(first!.inner)) return conditionOf(first!.inner!, isNegated);
  return comparisonsOf(terms, isNegated);
}

/** One for each WHEN of a CASE, given what stands between CASE and END. */
export function armsOf(terms: Term[]): Condition[] {
  const [subject, ...arms] = split(terms, 'WHEN');
  const prefix = subject!.length > 0 ? [...subject!, { word: '=' }] : [];
  return arms.map((arm) => conditionOf([...prefix, ...split(arm, 'THEN')[0]!]));
}

/** Has a column's ordinary values keep to a CHECK, as far as that says one thing of one column. */
export function obey(check: Condition): void {
  const isNullTest = ([only, ...rest]: Comparison[]): boolean => rest.length === 0 && only?.values[0] === null;
  const alternatives = check.filter((alternative) => !isNullTest(alternative));
  const first = alternatives[0]?.[0];
  const isChoice = ({ field, operator, isNegated, isLength, path }: Comparison): boolean =>
    field === first?.field && operator === '=' && !isNegated && !isLength && !path;
  if (first && alternatives.every((each) => each.length === 1 && isChoice(each[0]!))) {
    first.field.choices ??= alternatives.flatMap(([only]) => only!.values).filter((value) => value !== null);
  }
  if (alternatives.length !== 1) return;
  for (const { field, operator, values, isNegated, isLength, path } of alternatives[0]!) {
    if (path || values[0] === null) continue;
    if (isNegated) {
      if (operator === '=' && values.includes('')) field.length.min ??= 1;
    } else if (operator === 'LIKE' || operator === 'GLOB') field.pattern ??= { operator, text: values[0] as string };
    else if (operator === '=' && !isLength) field.choices ??= values;
    else if (typeof values[0] !== 'string') {
      const [bounds, limit] = [isLength ? field.length : field.range, Number(values[0])];
      const step = field.column.affinity === 'REAL' && !isLength ? 0.001 : 1;
      if (!operator.startsWith('<')) bounds.min ??= operator === '>' ? limit + step : limit;
      if (!operator.startsWith('>')) bounds.max ??= operator === '<' ? limit - step : limit;
    }
  }
}
