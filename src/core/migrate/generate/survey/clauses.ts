// Reads conditions, joins and keys from terms whose names are resolved.
import { affinityOf } from '../../../engine/read-catalog';
import type { Field } from '../field';
import { armsOf, type Condition, conditionOf } from './conditions';
import type { Join } from './links';
import { columnOf, type Relation, resolve } from './resolve';
import type { Survey } from './survey';
import { allTerms, clauseAfter, fieldOf, fieldsIn, isQuery, positionOf, split, type Term } from './terms';
import { readUses } from './uses';

/** Binds an expression of a table's own definition. */
export function bindTo(relation: Relation, terms: Term[]): Term[] {
  for (const term of allTerms(terms)) term.qualifier = undefined;
  resolve(terms, { sources: [[undefined, relation]], relationNamed: () => undefined });
  readUses(terms);
  return terms;
}

function examine(terms: Term[]): void {
  for (const field of fieldsIn(terms)) field.isNamed = field.isExamined = true;
}

function noteArms(condition: Condition): void {
  for (const { field, operator, values, isNegated, isLength, path } of condition.flat()) {
    if (operator !== '=' || isNegated || isLength || path) continue;
    field.arms = [...new Set([...field.arms, ...values])].filter((value) => value !== null);
  }
}

/** The pairs of columns that are compared for equality. */
export function joinsIn(terms: Term[]): Join[] {
  return terms.flatMap((term, at): Join[] => {
    if (term.inner) return joinsIn(term.inner);
    const isList = term.word === 'IN' && isQuery(terms[at + 1]?.inner);
    if (!isList && !['=', '==', 'IS'].includes(term.word)) return [];
    // An assignment compares nothing.
    const clause = terms.slice(0, at).findLast(({ word }) => ['SET', 'WHERE', 'ON'].includes(word));
    const left = terms[terms[at - 1]?.word === 'NOT' ? at - 2 : at - 1];
    const [a, b] = [left, terms[at + 1]].map((side) => side && fieldOf([side]));
    return a && b && a !== b && clause?.word !== 'SET' ? [[a, b]] : [];
  });
}

/** `a.name = b.name` of one table looks for duplicates. */
function selfJoined(terms: Term[]): Field[] {
  const isSame = (at: number): boolean =>
    terms[at - 1]?.field !== undefined && terms[at - 1]!.field === terms[at + 1]?.field;
  return terms.flatMap(({ word }, at) => (['=', 'IS'].includes(word) && isSame(at) ? [terms[at - 1]!.field!] : []));
}

/** Functions that compare their two arguments. */
const COMPARING: Partial<Record<string, string>> = { NULLIF: '=', MIN: '<', MAX: '<' };

function noteComparedPair(survey: Survey, terms: Term[], at: number): void {
  const [a, b] = [terms[at - 1]?.field, terms[at + 1]?.field];
  if (/^(<|>|<=|>=|<>|!=)$/.test(terms[at]!.word) && a && b && a !== b && a.table === b.table)
    survey.comparedPairs.push([a, b]);
}

function readLevel(survey: Survey, terms: Term[], isUpdate: boolean): void {
  for (const [at, { word, inner }] of terms.entries()) {
    const conditions =
      word === 'CASE' ? armsOf(inner!) : word === 'IIF' && inner ? [conditionOf(split(inner, ',')[0]!)] : [];
    if (['WHERE', 'ON', 'HAVING'].includes(word)) {
      const clause = clauseAfter(terms, at);
      conditions.push(conditionOf(clause));
      survey.conditions.push(conditionOf(clause, true));
      examine(clause);
      survey.addKey(selfJoined(clause));
    } else if (word === 'BY' && ['GROUP', 'PARTITION'].includes(terms[at - 1]?.word ?? '')) {
      survey.addKey(fieldsIn(clauseAfter(terms, at)));
    } else if (/^[-+*/%&|<>]/.test(word)) examine(terms.slice(Math.max(0, at - 1), at + 2));
    if (word === '/' && terms[at + 1]?.field)
      conditions.push(conditionOf([terms[at + 1]!, { word: '=' }, { word: '', value: 0n }]));
    if (COMPARING[word] && inner)
      conditions.push(conditionOf(inner.map((it) => (it.word === ',' ? { word: COMPARING[word]! } : it))));
    noteComparedPair(survey, terms, at);
    if (word === 'CASE' || (word === 'WHERE' && isUpdate)) conditions.forEach(noteArms);
    survey.conditions.push(...conditions);
    if (inner && !isQuery(inner) && terms[at - 1]?.word !== 'INTO') examine(inner);
    if (inner) readLevel(survey, inner, false);
  }
}

export function readClauses(survey: Survey, terms: Term[], joins: Join[]): void {
  readUses(terms);
  readLevel(survey, terms, terms[0]?.word === 'UPDATE');
  joins.push(...joinsIn(terms));
}

export function readIndex(survey: Survey, terms: Term[], relation: Relation): void {
  const columns = bindTo(relation, terms[positionOf(terms, 'ON') + 1]?.inner ?? []);
  if (terms[1]?.word !== 'UNIQUE') return;
  const where = positionOf(terms, 'WHERE');
  const condition = where < 0 ? undefined : conditionOf(bindTo(relation, terms.slice(where + 1)));
  examine(columns);
  survey.addKey(fieldsIn(columns), condition?.[0]);
}

/** What a table asks of the old values that are copied into it. */
export function readDefinition(survey: Survey, definition: Term[], relation: Relation): void {
  for (const item of split(definition, ',')) {
    const column = columnOf(relation, item[0]?.name);
    const type = item[1]?.word ?? '';
    const field = column?.field;
    if (field && type.startsWith('BOOL') && field.column.affinity !== 'TEXT') field.kind ??= 'boolean';
    const affinity = affinityOf(type);
    if (
      field &&
      (affinity === 'INTEGER' || affinity === 'REAL') &&
      [affinity === 'REAL' ? 'INTEGER' : 'REAL', 'TEXT'].includes(field.column.affinity)
    )
      field.copiedAs = affinity;
    for (const [at, { word, inner }] of item.entries()) {
      if (word === 'UNIQUE' || (word === 'KEY' && item[at - 1]?.word === 'PRIMARY')) {
        survey.addKey(inner ? fieldsIn(bindTo(relation, inner)) : (column?.sources ?? []));
      } else if (word === 'CHECK' && inner) {
        const condition = conditionOf(bindTo(relation, inner));
        examine(inner);
        inner.forEach((_, position) => noteComparedPair(survey, inner, position));
        survey.conditions.push(condition);
        survey.newChecks.push(condition);
      }
    }
  }
}
