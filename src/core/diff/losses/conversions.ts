// Rules by which a column can be rewritten and nothing lost. One value proposes them, and every row must bear one out.
import { toBase64, toHex } from '../../engine/bytes-text';
import type { Cell } from '../../engine/cell';
import { isBlank, looseToken, sameValue } from '../rows/tokens';
import { isWithin } from './text-pieces';
import { areWithin, DECIMAL, likelyInstants, roundingOf, SECOND, type Spelling, SPELLINGS } from './times';
import { isNumber } from './value-loss';

export type Rule = (was: Cell, is: Cell) => boolean;

const FACTORS = [10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 60, 3600, 86_400, 6e4, 36e5, 864e5, 1024, 1024 ** 2];
const INTEGER = /^-?\d+$/;
export const LONG_HEX = /^[0-9a-f]{16,}$/i;
const TRUTH: Record<string, string> = { true: '1', false: '0', yes: '1', no: '0' };

const onTokens =
  (holds: (was: string, is: string) => boolean): Rule =>
  (was, is) =>
    holds(looseToken(was), looseToken(is));
const bothWays = (rule: Rule): Rule[] => [rule, (was, is) => rule(is, was)];

function times(factor: number): Rule {
  return onTokens((small, large) => {
    if (!DECIMAL.test(small) || !DECIMAL.test(large)) return false;
    if (INTEGER.test(small) && INTEGER.test(large)) return BigInt(small) * BigInt(factor) === BigInt(large);
    const isExact = Math.abs(Number(large)) <= Number.MAX_SAFE_INTEGER;
    return isExact && Math.abs(Number(small) * factor - Number(large)) <= 1e-14 * Math.abs(Number(large));
  });
}

function encoded(matches: (bytes: Uint8Array, text: string) => boolean): Rule {
  return (plain, text) =>
    typeof text === 'string' &&
    !isNumber(plain) &&
    matches(plain instanceof Uint8Array ? plain : new TextEncoder().encode(String(plain)), text);
}

const isQuoted: Rule = (plain, quoted) => typeof plain === 'string' && quoted === JSON.stringify(plain);

const FIXED_RULES: Rule[] = [
  sameValue,
  ...FACTORS.map(times),
  encoded((bytes, text) => text.length === 2 * bytes.length && toHex(bytes) === text.toLowerCase()),
  encoded((bytes, text) => text.length >= bytes.length && toBase64(bytes) === text),
  isQuoted,
  onTokens((word, flag) => TRUTH[word.toLowerCase()] === flag),
  onTokens((was, is) => LONG_HEX.test(was) && was.toLowerCase() === is.toLowerCase()),
].flatMap(bothWays);

/** Zero stands for "never" in any spelling. */
function sameTime(readings: (token: string) => (bigint | undefined)[], later: Spelling): Rule {
  return onTokens((was, is) => {
    const [instant, tolerance] = [later(is), roundingOf(was) + roundingOf(is)];
    return (isBlank(was) && isBlank(is)) || readings(was).some((earlier) => areWithin(earlier, instant, tolerance));
  });
}

const EPOCHS = SPELLINGS.map((read) => read('0'));

/** A value has one reading, or a column that is half converted would pass for one that was mixed. */
const likeliest = (token: string): bigint[] => likelyInstants(token).slice(0, 1);

/** Another epoch or notation, since another unit is a factor. The earlier column may have mixed its spellings. */
function timeRules(was: string, is: string): Rule[] {
  const readings = SPELLINGS.map((earlier) => earlier(was));
  const likely = likeliest(was);
  return SPELLINGS.flatMap((later, position) => {
    const instant = later(is);
    if (instant === undefined) return [];
    const isNear = (reading: bigint | undefined): boolean => areWithin(reading, instant, SECOND);
    const spellings = SPELLINGS.filter((_, at) => EPOCHS[at] !== EPOCHS[position] && isNear(readings[at]));
    const ways = spellings.map((earlier) => (token: string) => [earlier(token)]);
    return [...(isBlank(was) || likely.some(isNear) ? [likeliest] : []), ...ways].map((way) => sameTime(way, later));
  });
}

/** The same text before and after every value, as when a path becomes a URL. */
function affixRules(was: string, is: string): Rule[] {
  const at = is.indexOf(was);
  if (at < 0 || DECIMAL.test(is)) return [];
  const [prefix, suffix] = [is.slice(0, at), is.slice(at + was.length)];
  return [onTokens((inner, outer) => outer === prefix + inner + suffix || (inner === '' && outer === ''))];
}

function bitRules(was: string, is: string): Rule[] {
  if (was !== '1' || !INTEGER.test(is)) return [];
  return Array.from({ length: 64 }, (_, bit) =>
    onTokens((flag, bits) => INTEGER.test(bits) && String((BigInt(bits) >> BigInt(bit)) & 1n) === flag),
  );
}

const joined = onTokens((was, is) => isBlank(was) || (was !== '1' && isWithin(was, is)));

/** The rules that turn this value, which is not blank, into that one. `isShared` where other values may be in it too. */
export function rulesBetween(was: Cell, is: Cell, isShared: boolean): Rule[] {
  if (is === null) return [];
  const [from, to] = [looseToken(was), looseToken(is)];
  const shared = isShared ? [joined, ...bitRules(from, to)] : [];
  return [...FIXED_RULES, ...timeRules(from, to), ...affixRules(from, to), ...shared].filter((rule) => rule(was, is));
}

/** Nearly the same value: in another case, trimmed, or the same time to the second. Takes loose tokens. */
export function resembles(was: string, is: string): boolean {
  if (isWithin(was.trim().toLowerCase(), is.toLowerCase())) return true;
  const seconds = (token: string): bigint[] =>
    likelyInstants(token).map((instant) => (instant + roundingOf(token)) / SECOND);
  const later = seconds(is);
  return later.length > 0 && seconds(was).some((second) => later.includes(second));
}
