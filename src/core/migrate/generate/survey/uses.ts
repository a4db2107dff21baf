// What an expression shows of the values that it expects.
import type { Field, Kind } from '../field';
import { allTerms, fieldOf, split, type Term } from './terms';

const TIME_FUNCTIONS = ['DATE', 'TIME', 'DATETIME', 'JULIANDAY', 'UNIXEPOCH', 'STRFTIME'];
const READS_JSON = /^JSONB?(_(EXTRACT|SET|INSERT|REPLACE|REMOVE|PATCH|TYPE|VALID|EACH|TREE|ARRAY_LENGTH))?$/;
const NUMERIC_TYPE = /INT|REAL|FLOA|DOUB|NUM|DEC/;

const isText = ({ column }: Field): boolean => column.affinity === 'TEXT';

function suggest(field: Field | undefined, kind: Kind): void {
  if (field) field.kind ??= kind;
}

export const namesTime = (name: string): boolean =>
  /(^| )(at|on|date|time|timestamp|datetime|since|until|created|modified|expires|expiry|deadline|due|birthday)( (ms|millis|utc|epoch))?$|^(date|timestamp) |^last (updated?|seen|sync|synced|used|played|access)$/.test(
    wordsOf(name),
  );

export const wordsOf = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[\W_]+/g, ' ')
    .trim()
    .toLowerCase();

function readTime({ word }: Term, items: Term[][]): void {
  const [time = [], ...modifiers] = word === 'STRFTIME' ? items.slice(1) : items;
  const terms = allTerms(time);
  const field = terms.find((term) => term.field)?.field;
  if (modifiers.some(([term]) => term?.value === 'unixepoch')) {
    suggest(field, terms.some(({ value }) => Number(value) === 1000) ? 'milliseconds' : 'seconds');
  } else if (field && field === fieldOf(time)) {
    suggest(field, field.column.affinity === 'REAL' ? 'julian-day' : 'sql-time');
  }
}

function readJson(field: Field | undefined, word: string, paths: (Term | undefined)[]): void {
  const known = paths.flatMap((term) => (typeof term?.value === 'string' ? [term.value] : []));
  const isOfArray = word.endsWith('_EACH') || word.endsWith('_LENGTH');
  suggest(field, isOfArray && known.length === 0 ? 'json-array' : 'json');
  // What is set need not have been there.
  if (!/_(SET|INSERT)$/.test(word)) for (const path of known) field?.paths.add(isOfArray ? `${path}[0]` : path);
}

function readCall(call: Term): void {
  const items = split(call.inner!, ',');
  const field = fieldOf(items[0]!);
  const second = items[1]?.[0]?.value;
  field?.calls.push({
    name: call.word,
    args: items.slice(1).map((item) => (item.length === 1 ? item[0]!.value : undefined)),
  });
  if (TIME_FUNCTIONS.includes(call.word)) readTime(call, items);
  else if (READS_JSON.test(call.word)) {
    const paths = items.slice(1).map(([term]) => term);
    readJson(field, call.word, call.word.endsWith('_PATCH') ? [] : paths.filter((term) => term?.name?.[0] === '$'));
  } else if (call.word === 'CAST' && field && isText(field)) {
    const type = call.inner!.at(-1)!.word;
    if (NUMERIC_TYPE.test(type)) suggest(field, type.includes('INT') ? 'integer' : 'real');
  } else if (field && typeof second === 'string' && second !== '') {
    if (call.word === 'INSTR' || (call.word === 'REPLACE' && /^[,;|]/.test(second))) field.separator ??= second;
  }
}

function readOperator(left: Term | undefined, { word }: Term, right: Term | undefined): void {
  const field = left?.field;
  if (!field) return;
  if (word.startsWith('->')) readJson(field, '', [right]);
  else if (word === '||' && right?.value === ',' && /s$|list/i.test(field.name)) field.separator ??= ',';
  else if (['*', '/'].includes(word) && Number(right?.value) === 1000 && namesTime(field.name)) {
    suggest(field, word === '/' ? 'milliseconds' : 'seconds');
  } else if (['*', '/', '+', '-', '%'].includes(word) && isText(field)) suggest(field, 'integer');
  else if (word === '<<') suggest(field, 'boolean');
}

/** Notes on each column what the functions and operators around it expect. */
export function readUses(terms: Term[]): void {
  for (const [at, term] of terms.entries()) {
    if (term.inner) {
      readCall(term);
      readUses(term.inner);
    } else readOperator(terms[at - 1], term, terms[at + 1]);
  }
}
