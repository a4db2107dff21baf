// What a column holds where no rule and no statement has said, going by its name, type and default.
import type { Cell } from '../../../engine/cell';
import type { Field, Kind } from '../field';
import { termsIn } from './statements';
import { namesTime, wordsOf } from './uses';

const FLAG =
  /^(is|has|was|can|should|show|hide|use|allow|enable|auto|needs?|override|exclude|include) | (enabled|disabled|only|flag)$|(^| )(enabled|active|visible|hidden|deleted|trashed|draft|archived|starred|pinned|done|completed|read|unread|seen|favou?rite|bookmarked|liked|synced|dirty|locked|muted|subscribed|selected|checked|finished|highlight|explicit|public|private)$/;
const CODE = /(^| )(type|kind|status|state|mode|role|level|priority|category|visibility)$/;
const AMOUNT = /(^| )(id|count|position|index|order|size|number|num|total|version|duration|length|amount|year)$/;
const TEXT_KINDS: [RegExp, Kind][] = [
  [/(^| )(uuid|guid)$/, 'uuid'],
  [/(^| )(url|uri|link|href|website)$/, 'url'],
  [/(^| )e?mail$/, 'email'],
  [/(^| )json( |$)/, 'json'],
  [/(^| )colou?r$/, 'color'],
  [/(^| )(ids|uuids|tags)$/, 'list'],
];

const QUANTITY = /(^| )(price|cost|age|weight|height|width|score|rating|rank|quantity|qty|seconds|minutes|bytes|ms)$/;

export const namesNumber = ({ name }: Field): boolean => [AMOUNT, CODE, QUANTITY].some((it) => it.test(wordsOf(name)));

export function defaultOf({ column }: Field): Cell | undefined {
  const terms = termsIn(column.defaultValue ?? '');
  return terms.length === 1 ? terms[0]!.value : undefined;
}

function kindByDefault({ column }: Field): Kind | undefined {
  const sql = column.defaultValue ?? '';
  if (/unixepoch|'%s'/i.test(sql)) return sql.includes('1000') ? 'milliseconds' : 'seconds';
  if (/^current_timestamp|^\(?datetime\(/i.test(sql)) return 'sql-time';
  if (/^current_date|^\(?date\(/i.test(sql)) return 'date';
  if (/^(true|false)$/i.test(sql)) return 'boolean';
  return sql.startsWith("'{") ? 'json' : sql.startsWith("'[") ? 'json-array' : undefined;
}

function kindOf(field: Field): Kind {
  const { declaredType, affinity } = field.column;
  const [words, type] = [wordsOf(field.name), declaredType.toUpperCase()];
  if (field.name === field.table.rowidAlias) return 'integer';
  if (type.includes('BOOL')) return 'boolean';
  if (type.includes('JSON')) return 'json';
  if (type.includes('BLOB')) return 'blob';
  if (/DATE|TIME/.test(type)) return type === 'DATE' ? 'date' : 'sql-time';
  if (affinity === 'REAL') return namesTime(field.name) ? 'seconds' : 'real';
  if (affinity === 'INTEGER' || /NUM|DEC/.test(type) || (type === '' && AMOUNT.test(words))) {
    if (FLAG.test(words) && !AMOUNT.test(words) && !CODE.test(words) && !namesTime(field.name)) return 'boolean';
    if (namesTime(field.name)) return 'milliseconds';
    const isTestedForOne = field.arms.includes(1n) && field.arms.every((arm) => arm === 0n || arm === 1n);
    if (CODE.test(words)) return 'code';
    return isTestedForOne && !AMOUNT.test(words) && !field.isUnique ? 'boolean' : 'integer';
  }
  if (field.copiedAs) return namesTime(field.name) ? 'milliseconds' : 'integer';
  if (namesTime(field.name)) return 'iso-time';
  return TEXT_KINDS.find(([pattern]) => pattern.test(words))?.[1] ?? (field.separator ? 'list' : 'text');
}

/** Settles a column's kind and choices, once all that is known has been noted. */
export function settle(field: Field): void {
  const kind = (field.kind ??= kindByDefault(field) ?? kindOf(field));
  if (field.choices?.length === 0) field.choices = undefined;
  if (field.choices || field.isUnique) return;
  const words = wordsOf(field.name);
  const arms = field.arms.filter((arm) => arm !== '' && (typeof arm === 'string') === (kind === 'text'));
  const isOpen = AMOUNT.test(words) || /(^| )(name|title|key|text|body|value)$/.test(words);
  if (kind === 'boolean') field.choices = [0n, 1n];
  else if (arms.length > 1 && !isOpen && ['text', 'integer', 'code'].includes(kind)) {
    const fallback = defaultOf(field);
    const isAnother = typeof fallback === typeof arms[0] && fallback !== '';
    field.choices = [...new Set([...arms, ...(isAnother ? [fallback!] : [])])];
  } else if (kind === 'code' && field.range.max === undefined) field.choices = [...new Set([0n, 1n, 2n, ...arms])];
}
