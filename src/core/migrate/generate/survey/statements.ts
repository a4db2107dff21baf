// Walks a migration's statements in order, following each old column through copies and renames.
import type { Table } from '../../../engine/catalog-types';
import type { Database } from '../../../engine/database';
import { foldName } from '../../../engine/sql-text';
import { tokenize } from '../../../engine/sql-tokens';
import type { Field } from '../field';
import { readClauses, readDefinition, readIndex } from './clauses';
import { noteMergedKeys, noteSeededRows, noteUpdatedKeys } from './clashes';
import type { Join } from './links';
import { columnOf, type Output, type Relation, renamed, resolve, type Scope } from './resolve';
import { Need, type Survey } from './survey';
import { allTerms, clauseAfter, fieldOf, fieldsIn, positionOf, split, type Term, termsOf } from './terms';

const CONSTRAINT_WORDS = ['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN'];

export const termsIn = (sql: string): Term[] => termsOf(tokenize(sql));

export function relationOf(survey: Survey, table: Table): Relation {
  const columns = survey.fieldsOf(table).map((field) => ({ name: foldName(field.name), field, sources: [field] }));
  return { table, columns };
}

/** The name in CREATE or DROP, past IF [NOT] EXISTS. */
function objectOf(terms: Term[], kind: number): Term | undefined {
  return terms[terms[kind + 1]?.word === 'IF' ? positionOf(terms, 'EXISTS') + 1 : kind + 1];
}

export class StatementReader {
  readonly joins: Join[] = [];
  /** What each name stands for by now, where it has been looked up or changed. */
  private readonly relations = new Map<string, Relation | undefined>();
  private readonly fired = new Set<Table>();

  constructor(private readonly survey: Survey) {}

  read(terms: Term[], sources: Scope['sources'] = []): void {
    const kind = positionOf(terms, 'TABLE', 'VIEW', 'INDEX', 'TRIGGER');
    const verb = terms[0]?.word ?? '';
    if (verb === 'CREATE') this.create(terms, terms[kind]?.word, objectOf(terms, kind));
    else if (verb === 'ALTER') this.alter(terms[2]?.name ?? '', terms.slice(3));
    else if (verb === 'DROP' && ['TABLE', 'VIEW'].includes(terms[kind]?.word ?? '')) {
      const name = objectOf(terms, kind)?.name ?? '';
      if (terms[kind]!.word === 'TABLE') this.survey.need(this.relationNamed(name)?.table, Need.Ordinary);
      this.relations.set(name, undefined);
    } else if (['INSERT', 'REPLACE', 'UPDATE', 'DELETE', 'SELECT', 'WITH'].includes(verb)) this.change(terms, sources);
  }

  /** Takes the keys and references of a version that comes after the statements. */
  readLater(later: Database, isNext: boolean): void {
    for (const [name, relation] of [...this.relations]) {
      const table = later.table(name);
      if (!relation || !table) continue;
      const sourcesOf = (column?: string): Field[] => columnOf(relation, foldName(column ?? ''))?.sources ?? [];
      for (const { unique, partial, columns } of table.indexes) {
        const sources = columns.map((column) => sourcesOf(column.name));
        if (!unique || partial || sources.some((each) => each.length === 0)) continue;
        this.survey.addKey(sources.flat());
      }
      for (const { columns, parentTable, parentColumns } of isNext ? table.foreignKeys : []) {
        const parent = this.relationNamed(foldName(parentTable));
        const fieldAt = (of: Relation, names: string[]): Field | undefined =>
          columnOf(of, foldName(names[0] ?? ''))?.field;
        if (parent && columns.length === 1)
          this.survey.addLink(fieldAt(relation, columns), fieldAt(parent, parentColumns), { isNewKey: true });
      }
    }
  }

  private relationNamed(name: string): Relation | undefined {
    if (!this.relations.has(name)) {
      const table = this.survey.db.table(name);
      this.relations.set(name, table && relationOf(this.survey, table));
      if (table?.kind === 'view') this.read(termsIn(table.sql));
    }
    return this.relations.get(name);
  }

  private scope(sources: Scope['sources']): Scope {
    return {
      sources,
      relationNamed: (name) => {
        const relation = this.relationNamed(name);
        const open = relation?.open;
        if (open) Object.assign(relation, { open: undefined }).columns = open();
        this.survey.need(relation?.table, Need.Traits);
        return relation;
      },
      onOutputs: (outputs, isDistinct) => {
        const fields = outputs.flatMap((output) => output.sources);
        for (const field of fields) field.isNamed = true;
        if (isDistinct) this.survey.addKey(fields);
      },
      onLimit: (table, limit) =>
        void (table && typeof limit === 'bigint' && this.survey.limits.push([table, Number(limit)])),
      onJoin: (a, b) => void (a && b && this.joins.push([a, b])),
    };
  }

  private query(terms: Term[], sources: Scope['sources']): Output[] {
    const outputs = resolve(terms, this.scope(sources));
    for (const field of fieldsIn(terms)) field.isNamed = true;
    readClauses(this.survey, terms, this.joins);
    return outputs;
  }

  private create(terms: Term[], kind: string | undefined, object: Term | undefined): void {
    const name = object?.name ?? '';
    const query = terms.slice(positionOf(terms, 'AS') + 1);
    if (kind === 'INDEX') {
      const relation = this.relationNamed(terms[positionOf(terms, 'ON') + 1]?.name ?? '');
      this.survey.need(relation?.table, terms[1]!.word === 'UNIQUE' ? Need.Traits : Need.Few);
      if (relation) readIndex(this.survey, terms, relation);
      (relation?.indexes ?? []).push(terms);
    } else if (kind === 'VIEW') {
      this.relations.set(name, { columns: [], open: () => renamed(this.query(query, []), object?.inner) });
    } else if (kind !== 'TABLE' || this.relationNamed(name)) return;
    else if (query.length < terms.length) this.relations.set(name, { columns: this.query(query, []) });
    else {
      const definition = (object?.inner ?? terms.at(-1)!.inner) || [];
      const items = split(definition, ',').filter(([first]) => !CONSTRAINT_WORDS.includes(first?.word ?? ''));
      const columns = items.map(([first]) => ({ name: first?.name ?? '', sources: [] }));
      this.relations.set(name, { columns, definition, indexes: [] });
      // A search index over another table is filled from that one.
      const content = items.find(([first, sign]) => first?.name === 'content' && sign?.word === '=')?.[2]?.name;
      if (content) this.survey.need(this.relationNamed(content)?.table, Need.Ordinary);
    }
  }

  private alter(name: string, terms: Term[]): void {
    const relation = this.relationNamed(name);
    const [action, subject, ...rest] = terms.filter(({ word }) => word !== 'COLUMN');
    if (!relation || !subject) return;
    this.survey.need(relation.table, action!.word === 'ADD' ? Need.Few : Need.Ordinary);
    const others = relation.columns.filter((column) => column.name !== subject.name);
    if (action!.word === 'ADD') {
      relation.columns = [...others, { name: subject.name ?? '', sources: [] }];
      // A CHECK or a generated column is tried on the rows that are there.
      for (const { inner, word } of rest) if (inner && ['CHECK', '('].includes(word)) this.tryOn(relation, inner);
    } else if (action!.word === 'DROP') relation.columns = others;
    else if (subject.word === 'TO') this.relations.set(name, undefined).set(rest[0]?.name ?? '', relation);
    else {
      const rename = (column: Output): Output =>
        others.includes(column) ? column : { ...column, name: rest[1]?.name ?? '' };
      relation.columns = relation.columns.map(rename);
    }
  }

  private tryOn(relation: Relation, expression: Term[]): void {
    this.query([{ word: 'WHERE' }, ...expression], [[undefined, relation]]);
    for (const { table } of fieldsIn(expression)) this.survey.need(table, Need.Traits);
  }

  private change(terms: Term[], sources: Scope['sources']): void {
    const outputs = this.query(terms, sources);
    if (allTerms(terms).some(({ name }) => name === 'sqlite_sequence')) {
      for (const table of this.survey.db.catalog.tables)
        if (/\bAUTOINCREMENT\b/i.test(table.sql)) this.survey.need(table, Need.Few);
    }
    const at = positionOf(terms, 'INTO', 'UPDATE', 'DELETE');
    const word = terms[at]?.word;
    const target = terms[at + (word === 'DELETE' ? 2 : terms[at + 1]?.word === 'OR' ? 3 : 1)];
    const relation = word === undefined ? undefined : this.relationNamed(target?.name ?? '');
    if (!relation) return;
    this.survey.need(relation.table, Need.Ordinary);
    if (word === 'INTO' && outputs.length > 0) this.copy(relation, target!.inner, outputs);
    else if (word === 'INTO') noteSeededRows(this.survey, relation, target!.inner, terms.slice(at + 2));
    if (word === 'UPDATE') this.assign(relation, clauseAfter(terms, positionOf(terms, 'SET')));
    if (relation.table && !this.fired.has(relation.table)) this.fire(relation, relation.table);
  }

  private copy(relation: Relation, names: Term[] | undefined, outputs: Output[]): void {
    const given = names
      ? renamed(outputs, names)
      : outputs.map((it, at) => ({ ...it, name: relation.columns[at]?.name ?? '' }));
    const columns = relation.columns.map(({ name }) => given.find((it) => it.name === name) ?? { name, sources: [] });
    const { table, definition, indexes } = relation;
    const ownDefinition = table && termsIn(table.sql).find(({ inner }) => inner)?.inner;
    readDefinition(this.survey, definition ?? ownDefinition ?? [], { columns });
    for (const index of indexes ?? table?.indexes.flatMap(({ sql }) => (sql ? [termsIn(sql)] : [])) ?? []) {
      readIndex(this.survey, index, { columns });
    }
    noteMergedKeys(this.survey, relation, columns);
    relation.columns = relation.columns.map((column, at) => (column.sources.length > 0 ? column : columns[at]!));
  }

  private assign(relation: Relation, assignments: Term[]): void {
    for (const [target, , ...value] of split(assignments, ',')) {
      const column = columnOf(relation, target?.name);
      if (column?.field) noteUpdatedKeys(this.survey, column.field, fieldsIn(value));
      if (!column || column.sources.length > 0) continue;
      const isQueried = allTerms(value).some(({ word }) => word === 'SELECT');
      const field = fieldOf(value);
      const assigned = { name: column.name, field, sources: isQueried ? (field ? [field] : []) : fieldsIn(value) };
      relation.columns = relation.columns.with(relation.columns.indexOf(column), assigned);
    }
  }

  private fire(relation: Relation, table: Table): void {
    this.fired.add(table);
    for (const { sql } of table.triggers) {
      const terms = termsIn(sql);
      const sources = ['new', 'old'].map((alias): Scope['sources'][number] => [alias, relation]);
      for (const statement of split(terms.slice(positionOf(terms, 'BEGIN') + 1), ';')) this.read(statement, sources);
    }
  }
}
