// Binds the names in a statement to the old columns whose values they stand for.
import type { Table } from '../../../engine/catalog-types';
import type { Cell } from '../../../engine/cell';
import { ROWID_NAMES } from '../../../engine/read-catalog';
import type { Field } from '../field';
import { clauseAfter, fieldOf, fieldsIn, isQuery, positionOf, split, type Term } from './terms';

export interface Output {
  name: string;
  field?: Field;
  sources: Field[];
}

/** A table, view or subquery at some point of the migration. */
export interface Relation {
  columns: Output[];
  /** The old table that it is, under whatever name. */
  table?: Table;
  /** The columns and constraints in its CREATE TABLE. */
  definition?: Term[];
  /** Each CREATE INDEX on a new table. */
  indexes?: Term[][];
  /** Reads a view's query, when it is first used. */
  open?: () => Output[];
}

export interface Scope {
  relationNamed(name: string): Relation | undefined;
  /** By alias, the innermost first. */
  sources: [alias: string | undefined, Relation][];
  /** Hears of the columns that a query gives, and whether it drops duplicates. */
  onOutputs?(outputs: Output[], isDistinct: boolean): void;
  onLimit?(table: Table | undefined, limit: Cell | undefined): void;
  onJoin?(a?: Field, b?: Field): void;
}

const FROM_ENDS = ['WHERE', 'GROUP', 'ORDER', 'SET', 'LIMIT', 'HAVING', 'RETURNING', 'SELECT'];

export function columnOf({ columns, table }: Relation, name: string | undefined): Output | undefined {
  const isRowid = ({ field }: Output): boolean => field !== undefined && field.name === table?.rowidAlias;
  const column = columns.find((each) => each.name === name);
  return column ?? (ROWID_NAMES.includes(name ?? '') ? columns.find(isRowid) : undefined);
}

export function renamed(columns: Output[], names: Term[] | undefined): Output[] {
  if (!names) return columns;
  return split(names, ',').map(([term], at) => ({ sources: [], ...columns[at], name: term?.name ?? '' }));
}

function withCommonTables(terms: Term[], outer: Scope, taken: Set<Term>): Scope {
  const common = new Map<string, Relation>();
  const scope = { ...outer, relationNamed: (name: string) => common.get(name) ?? outer.relationNamed(name) };
  if (terms[0]?.word !== 'WITH') return scope;
  const end = positionOf(terms, 'SELECT', 'INSERT', 'UPDATE', 'DELETE', 'REPLACE');
  for (const item of split(terms.slice(1, end < 0 ? undefined : end), ',')) {
    const [head, body] = [item[positionOf(item, 'AS') - 1], item.at(-1)];
    if (!head?.name || !body?.inner) continue;
    common.set(head.name, { columns: [] });
    common.set(head.name, { columns: renamed(resolve(body.inner, scope), head.inner) });
    taken.add(head).add(body);
  }
  return scope;
}

function sourcesOf(terms: Term[], scope: Scope, taken: Set<Term>): Scope['sources'] {
  const sources: Scope['sources'] = [];
  let isInFrom = false;
  for (const [at, { word, inner }] of terms.entries()) {
    isInFrom = word === 'FROM' ? terms[at - 1]?.word !== 'DISTINCT' : isInFrom && !FROM_ENDS.includes(word);
    if (terms[at - 1]?.word === 'USING') {
      for (const { name } of inner ?? []) {
        const [a, b] = sources.flatMap(([, relation]) => columnOf(relation, name) ?? []).slice(-2);
        scope.onJoin?.(a?.field, b?.field);
      }
    }
    if (word !== 'UPDATE' && !(isInFrom && ['FROM', 'JOIN', ','].includes(word))) continue;
    const [source, ...rest] = terms.slice(terms[at + 1]?.word === 'OR' ? at + 3 : at + 1, at + 6);
    if (!source || (source.inner && !isQuery(source.inner))) continue;
    const alias = rest[rest[0]?.word === 'AS' ? 1 : 0];
    const relation = source.inner ? { columns: resolve(source.inner, scope) } : scope.relationNamed(source.name ?? '');
    sources.push([alias?.name ?? source.name, relation ?? { columns: [] }]);
    taken.add(source);
    if (alias?.name !== undefined) taken.add(alias);
  }
  return sources;
}

function bind(terms: Term[], scope: Scope, taken: Set<Term>): void {
  for (const [at, term] of terms.entries()) {
    if (taken.has(term) || term.value !== undefined) continue;
    if (isQuery(term.inner)) term.field = resolve(term.inner!, scope)[0]?.field;
    else if (term.inner) bind(term.inner, scope, taken);
    else if (term.name !== undefined && !['AS', 'COLLATE', 'INTO'].includes(terms[at - 1]?.word ?? '')) {
      const sources = scope.sources.filter(([alias]) => term.qualifier === undefined || alias === term.qualifier);
      const column = sources.map(([, relation]) => columnOf(relation, term.name)).find(Boolean);
      Object.assign(term, { field: column?.field, sources: column?.sources });
    }
  }
}

function outputsOf(item: Term[], sources: Scope['sources']): Output[] {
  const [first, last, beforeLast] = [item[0], item.at(-1), item.at(-2)];
  if (first?.word === '*') {
    const starred = sources.filter(([alias]) => first.qualifier === undefined || alias === first.qualifier);
    return starred.flatMap(([, { columns }]) => columns);
  }
  const hasBareAlias = item.length === 2 && last!.name !== undefined && !last!.inner;
  const expression = item.slice(0, beforeLast?.word === 'AS' ? -2 : hasBareAlias ? -1 : undefined);
  return [{ name: last?.name ?? '', field: fieldOf(expression), sources: fieldsIn(expression) }];
}

/** Sets `field` and `sources` on the terms of a statement or an expression, and returns the columns that it selects. */
export function resolve(terms: Term[], outer: Scope): Output[] {
  const taken = new Set<Term>();
  const scope = withCommonTables(terms, outer, taken);
  const parts = split(terms, 'UNION', 'EXCEPT', 'INTERSECT').map((part) => {
    const sources = sourcesOf(part, scope, taken);
    bind(part, { ...scope, sources: [...sources, ...scope.sources] }, taken);
    const limit = positionOf(part, 'LIMIT');
    if (limit >= 0) scope.onLimit?.(sources[0]?.[1].table, part[limit + 1]?.value);
    const select = positionOf(part, 'SELECT');
    if (select < 0) return [];
    const isDistinct = part[select + 1]?.word === 'DISTINCT';
    const items = split(clauseAfter(part, isDistinct ? select + 1 : select), ',');
    const outputs = items.flatMap((item) => outputsOf(item, sources));
    scope.onOutputs?.(outputs, isDistinct || positionOf(terms, 'UNION') >= 0);
    return outputs;
  });
  return parts[0]!;
}
