// Values that ordinary ones are too tame for: those on which a function or a new type does something that it cannot undo.
import type { Cell } from '../../../engine/cell';
import { sqlLiteral } from '../../../engine/sql-text';
import type { Call, Field } from '../field';
import { namesNumber } from '../survey/guess';
import { wordsOf } from '../survey/uses';
import { stored, type Values } from '../values/values';
import type { Case } from './cases';

type EdgeCase = [state: string, cell: Cell];

const MAX_LENGTH = 100_000;
/** Times 100, it falls just short of a whole number. */
const INEXACT = 19.99;
const BEYOND_REAL = 2n ** 60n + 1n;

function textFor({ name, args: [first, second] }: Call, text: string): EdgeCase[] {
  if (name.endsWith('TRIM')) {
    const edge = typeof first === 'string' ? first.slice(0, 1) : ' ';
    return [[`has ${edge === ' ' ? 'spaces' : sqlLiteral(edge)} around it`, edge + text + edge]];
  }
  if (name === 'LOWER' && text === text.toLowerCase()) return [['has capital letters', text.toUpperCase()]];
  if (name === 'REPLACE' && typeof first === 'string' && !text.includes(first))
    return [[`contains ${sqlLiteral(first)}`, first + text]];
  const end = name.startsWith('SUBSTR') ? Number(first) + Number(second) : NaN;
  return end > text.length && end < MAX_LENGTH ? [[`has a length of ${end}`, text.padEnd(end, 'x')]] : [];
}

function numberFor({ name, args }: Call, number: number | bigint): EdgeCase[] {
  if (name === 'ABS') return [['is negative', -number]];
  const isRounded = name === 'ROUND' && args.length > 0 && typeof number === 'number';
  return isRounded ? [['has many decimals', number + 0.0123456789]] : [];
}

/** Text that is turned into a number is taken to hold one, and unless its name says so too, it may not. */
function numeralsFor(field: Field, text: string): EdgeCase[] {
  if (field.kind !== 'integer' || namesNumber(field)) return [];
  const isCast = field.calls.some(({ name }) => name === 'CAST');
  const cases: EdgeCase[] = isCast ? [['is not a number', `${text} or so`]] : [];
  return isCast || field.copiedAs ? [...cases, ['starts with a zero', `0${text}`]] : [];
}

function listsFor({ kind, separator = ',' }: Field, text: string): EdgeCase[] {
  if (kind === 'list') return [['has an item twice', text + separator + text.split(separator)[0]]];
  const items: unknown = kind === 'json-array' && JSON.parse(text);
  return Array.isArray(items) && items.length > 0 ? [['has an item twice', JSON.stringify([...items, items[0]])]] : [];
}

/** Where there is a schema, it turns down those that it does not allow. */
function documentsFor(field: Field, values: Values): EdgeCase[] {
  const paths = field.kind === 'json' ? [...field.paths] : [];
  const absent = paths.map((path): EdgeCase => [`has no ${path}`, values.documentWithout(field, path)]);
  if (field.rule)
    return [
      ...absent,
      ...paths.map((path): EdgeCase => [`has null at ${path}`, values.documentWith(field, path, null)]),
    ];
  return paths.length > 0 ? [...absent, ['has other members too', values.documentWith(field, 'other')]] : [];
}

function edgeCasesOf(field: Field, values: Values): EdgeCase[] {
  const cell = values.ordinary(field);
  if (typeof cell === 'string') {
    const isText = ['text', 'email', 'url', 'list'].includes(field.kind!);
    const texts = isText ? field.calls.flatMap((call) => textFor(call, cell)) : [];
    const lists = field.listOf ? [] : listsFor(field, cell);
    return [...texts, ...numeralsFor(field, cell), ...lists, ...documentsFor(field, values)];
  }
  if (typeof cell !== 'number' && typeof cell !== 'bigint') return [];
  const cases = field.calls.flatMap((call) => numberFor(call, cell));
  if (field.kind === 'real' && (field.isExamined || field.copiedAs)) cases.push([`is ${INEXACT}`, INEXACT]);
  if (field.copiedAs === 'REAL' && /(^| )(id|hash)$/.test(wordsOf(field.name)))
    cases.push(['takes 64 bits', BEYOND_REAL]);
  return cases;
}

export function edgeCases(fields: Field[], values: Values): Case[] {
  return fields
    .filter(({ choices }) => !choices)
    .flatMap((field) =>
      edgeCasesOf(field, values).map(([state, cell]) => [
        { field, cell: stored(field, cell), clause: `${field.label} ${state}` },
      ]),
    );
}
