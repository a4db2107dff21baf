import type { Bounds, Kind, SqlPattern } from '../field';
import { textMatching } from './pattern-text';
import type { Random } from '../../../random';

const WORDS = 'Amber Birch Cedar Delta Ember Fjord Grove Heron Indigo Juniper Kelp Lotus Maple Nectar Opal'.split(' ');
const USUAL: Required<Bounds> = { min: 3000, max: 32_000 };
/** From 2020 to 2023. */
const SECONDS: Required<Bounds> = { min: 1_580_000_000, max: 1_700_000_000 };

/** The usual limits as far as the given ones allow, or else the near end of the given ones. */
function within({ min = -Infinity, max = Infinity }: Bounds, usual: Required<Bounds>): [number, number] {
  const span = usual.max - usual.min;
  if (max < usual.min + 100) return [Math.max(min, max > 10 ? 1 : max - span), max];
  return min > usual.max - 100
    ? [min, Math.min(max, min + span)]
    : [Math.max(min, usual.min), Math.min(max, usual.max)];
}

export function integerWithin(random: Random, range: Bounds, usual = USUAL): number {
  const [min, max] = within(range, usual);
  return random.distinct(Math.ceil(min), Math.floor(max));
}

/** With a fraction that prints exactly, so that rounding shows. */
export function realWithin(random: Random, range: Bounds): number {
  const [min, max] = within(range, USUAL);
  if (max - min >= 100) return random.distinct(Math.ceil(min), Math.floor(max) - 1) + random.pick([0.25, 0.5, 0.75]);
  return min + ((max - min) * random.distinct(1, 1023)) / 1024;
}

export function fitLength(random: Random, text: string, { min = 0, max = Infinity }: Bounds): string {
  if (text.length > max) return Array.from({ length: max }, () => (10 + random.below(26)).toString(36)).join('');
  return text.padEnd(Math.min(min, 100_000), 'x');
}

export function textLike(random: Random, { operator, text }: SqlPattern): string {
  // An underscore between letters is nearly always meant as itself, which it also matches.
  const wildcards = operator === 'LIKE' ? /%|(?<![a-z])_|_(?![a-z%])/gi : /[*?]|\[[^\]]+\]/g;
  return text.replace(wildcards, (sign) => {
    if (sign.startsWith('[')) return textMatching(random, sign);
    return sign === '_' || sign === '?' ? String(random.below(10)) : `x${integerWithin(random, {})}`;
  });
}

export function scalarOf(random: Random, kind: Kind, name: string, range: Bounds = {}): string | number | bigint {
  const number = (): number => integerWithin(random, {});
  const seconds = (): number => integerWithin(random, kind === 'seconds' ? range : {}, SECONDS);
  const time = (): string => new Date(seconds() * 1000).toISOString();
  switch (kind) {
    case 'boolean':
      return BigInt(random.below(2));
    case 'integer':
    case 'code':
      return BigInt(integerWithin(random, range));
    case 'real':
      return realWithin(random, range);
    case 'seconds':
      return BigInt(seconds());
    case 'milliseconds':
      return BigInt(integerWithin(random, range, { min: SECONDS.min * 1000, max: SECONDS.max * 1000 }));
    case 'julian-day':
      return 2_440_587.5 + seconds() / 86_400;
    case 'iso-time':
      return time().replace('.000', '');
    case 'sql-time':
      return time().slice(0, 19).replace('T', ' ');
    case 'date':
      return new Date(random.distinct(18_300, 19_600) * 86_400_000).toISOString().slice(0, 10);
    case 'uuid':
      return `${random.hex(8)}-${random.hex(4)}-4${random.hex(3)}-a${random.hex(3)}-${random.hex(12)}`;
    case 'url':
      return `https://example.com/${encodeURIComponent(name)}/${number()}`;
    case 'email':
      return `${random.pick(WORDS).toLowerCase()}${number()}@example.com`;
    case 'color':
      return `#${random.hex(6)}`;
    default:
      return `${random.pick(WORDS)} ${name} ${number()}`;
  }
}
