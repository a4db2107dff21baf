import type { Cell } from '../../../engine/cell';
import { formatReal } from '../../../engine/sql-text';
import { stringifyExactJson } from '../../../values/json';
import type { Field } from '../field';
import type { Comparison } from '../survey/conditions';
import { sampleOf, withMember, withoutMember } from './documents';
import { textMatching } from './pattern-text';
import type { Random } from '../../../random';
import { fitLength, scalarOf, textLike } from './scalars';

const PATTERN_LENGTH = 10;
const MAX_LENGTH = 20_000;

/** The value as the column will store it. */
export function stored({ column, table }: Field, cell: Cell): Cell {
  const { affinity } = column;
  if (table.strict && column.declaredType.toUpperCase() === 'ANY') return cell;
  if (affinity === 'TEXT')
    return typeof cell === 'bigint' ? String(cell) : typeof cell === 'number' ? formatReal(cell) : cell;
  if (affinity === 'BLOB') return cell;
  const isNumeral = typeof cell === 'string' && /^-?\d{1,15}(\.\d+)?$/.test(cell);
  const number = isNumeral ? Number(cell) : cell;
  if (affinity === 'REAL') return typeof number === 'bigint' ? Number(number) : number;
  return typeof number === 'number' && Number.isSafeInteger(number) ? BigInt(number) : number;
}

/** Makes values, each unlike those before it wherever a column has room for that. */
export class Values {
  private lastKey: number;
  private readonly patterns = new Map<Field, number[]>();
  private readonly takenPatterns = new Set<string>();

  constructor(readonly random: Random) {
    this.lastKey = 10 + random.below(10);
  }

  /** Keys rise with gaps, odd and even in turn, and no two tables share one. */
  key(gap = 2): bigint {
    return BigInt((this.lastKey += gap + 1 + 2 * this.random.below(2)));
  }

  /** For the row at a position of its table. Without one, any choice will do. */
  ordinary(field: Field, position?: number): Cell {
    const { choices } = field;
    if (!choices) return stored(field, this.open(field));
    const at = position === undefined ? undefined : this.patternOf(field, choices.length)[position];
    return stored(field, choices[at ?? this.random.below(choices.length)]!);
  }

  /** Values at and around what a comparison names, by whether they make it true. */
  around(comparison: Comparison): { meets: Cell[]; misses: Cell[] } {
    const { field, operator, values, isNegated } = comparison;
    const [limit] = values;
    let [meets, misses] = [values, [] as Cell[]];
    if (operator === 'LIKE' || operator === 'GLOB')
      meets = [textLike(this.random, { operator, text: limit as string })];
    else if (operator === '=') misses = field.choices?.filter((choice) => !values.includes(choice)) ?? [];
    else if (limit !== null) {
      const [below, above] =
        typeof limit === 'string'
          ? [limit.slice(0, -1), `${limit}z`]
          : typeof limit === 'bigint'
            ? [limit - 1n, limit + 1n]
            : [(limit as number) - 0.5, (limit as number) + 0.5];
      [meets, misses] = operator.startsWith('<') ? [[below], [above]] : [[above], [below]];
      (operator.endsWith('=') ? meets : misses).unshift(limit!);
    }
    return isNegated ? { meets: misses, misses: meets } : { meets, misses };
  }

  /** The cell that gives the subject of a comparison a value. */
  cellFor({ field, isLength, path }: Comparison, value: Cell, current?: Cell): Cell {
    if (path !== undefined) {
      const document: unknown =
        typeof current === 'string' && /^[[{]/.test(current) ? JSON.parse(current) : this.document(field);
      return stringifyExactJson(withMember(this.random, document, path, value));
    }
    if (!isLength || value === null) return stored(field, value);
    const length = Math.min(Math.max(0, Number(value) || 0), MAX_LENGTH);
    return this.shaped(
      field,
      fitLength(this.random, String(scalarOf(this.random, 'text', field.name)), { min: length, max: length }),
    );
  }

  private shaped(field: Field, text: string): Cell {
    return field.kind === 'blob' ? new TextEncoder().encode(text) : text;
  }

  private open(field: Field): Cell {
    const { random } = this;
    const { kind = 'text', name, range, rule, pattern, separator } = field;
    if (kind === 'json' || kind === 'json-array') return stringifyExactJson(this.document(field));
    if (rule?.pattern) return textMatching(random, rule.pattern.source);
    if (pattern !== undefined) return fitLength(random, textLike(random, pattern), { min: field.length.min });
    const isUnbounded = (range.min ?? 0) <= 1 && (range.max ?? Infinity) > 30_000;
    if (kind === 'integer' && field.column.keyPosition > 0 && isUnbounded) return this.key();
    const item = (): string => `${/ids$/i.test(name) ? '' : 'item'}${scalarOf(random, 'integer', name)}`;
    const list = (): string =>
      Array.from({ length: separator === undefined || /^[,;|]/.test(separator) ? 2 + random.below(2) : 2 }, item).join(
        separator ?? ',',
      );
    const value = kind === 'list' ? list() : scalarOf(random, kind, name, range);
    return typeof value === 'string' ? this.shaped(field, fitLength(random, value, field.length)) : value;
  }

  /** A value of undefined is made up. */
  documentWith(field: Field, path: string, value?: null): string {
    return stringifyExactJson(withMember(this.random, this.document(field), path, value));
  }

  documentWithout(field: Field, path: string): string {
    return stringifyExactJson(withoutMember(this.document(field), path));
  }

  private document(field: Field): unknown {
    const text = (): unknown => scalarOf(this.random, 'text', field.name);
    const plain = (): unknown =>
      field.kind === 'json-array' ? [text(), text()] : field.paths.size > 0 ? {} : { name: text() };
    const longestFirst = [...field.paths].sort((a, b) => b.length - a.length);
    const start = field.rule ? sampleOf(this.random, field.rule, field.name) : plain();
    return longestFirst.reduce((document, path) => withMember(this.random, document, path), start);
  }

  /** Which choice each of the first rows takes: as many different ones as fit, in an order that no other column has. */
  private patternOf(field: Field, choices: number): number[] {
    let pattern = this.patterns.get(field);
    for (let tries = 0; !pattern; tries++) {
      const start = this.random.below(choices);
      const order = Array.from(
        { length: PATTERN_LENGTH },
        (_, at) => (at < Math.max(2, choices) ? start + at : this.random.below(choices)) % choices,
      );
      // The first two rows differ for as long as that leaves patterns to choose from.
      if (tries > 10) order.push(...order.splice(0, this.random.below(PATTERN_LENGTH)));
      // A column and its opposite count as one pattern.
      const shape = `${field.table.name} ${order.map((choice) => order.indexOf(choice)).join()}`;
      if (this.takenPatterns.has(shape) && tries < 40 && choices < PATTERN_LENGTH) continue;
      this.takenPatterns.add(shape);
      this.patterns.set(field, (pattern = order));
    }
    return pattern;
  }
}
