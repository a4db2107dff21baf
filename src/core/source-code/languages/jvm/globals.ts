// The classes of java.lang and java.util that migrations use.
import { FIXED_TIME } from '../../../random';
import { nextUuid } from '../../library/chance';
import { type Call, isNumber, known, Native, type NativeFunction, type Value } from '../../values';
import { itemsIn, mapOf, setOf } from './collections';
import { format, parsed, stringBuilder, withoutLocale } from './texts';
import { isOfType } from './type-test';

const NOW = BigInt(FIXED_TIME);

/** One array stands for all the arguments. */
const spread = (args: Value[]): Value[] => (args.length === 1 && Array.isArray(args[0]) ? args[0] : args);

/** What a collection's constructor is given to start with, which a capacity is not. */
const initialItems = (call: Call): Value[] => (isNumber(known(call.args[0] ?? 0)) ? [] : [...itemsIn(call)]);

function numberClass(type: 'Int' | 'Long' | 'Double', bits?: bigint): Native {
  const parse: NativeFunction = (call) =>
    call.args.length > 1 ? call.refuse('A radix') : parsed(call.args[0], type, call);
  return new Native(type, {
    [`parse${type}`]: parse,
    valueOf: (call: Call) => (typeof known(call.args[0]) === 'bigint' && bits ? call.args[0] : parse(call)),
    toString: (call: Call) => (call.args.length === 1 ? call.stringOf(call.args[0]!) : call.refuse('A radix')),
    ...(bits && { MAX_VALUE: 2n ** (bits - 1n) - 1n, MIN_VALUE: -(2n ** (bits - 1n)) }),
  });
}

const extreme =
  (isBetter: (a: number | bigint, b: number | bigint) => boolean): NativeFunction =>
  (call) => {
    const [a, b] = call.args.map(known);
    if (!isNumber(a) || !isNumber(b) || typeof a !== typeof b || call.args.length > 2)
      return call.refuse('A call with these arguments');
    return isBetter(a, b) ? a : b;
  };
const [max, min] = [extreme((a, b) => a > b), extreme((a, b) => a < b)];

const MILLISECONDS = { MILLISECONDS: 1n, SECONDS: 1000n, MINUTES: 60_000n, HOURS: 3_600_000n, DAYS: 86_400_000n };

const timeUnit = (length: bigint): Native =>
  new Native('TimeUnit', {
    toMillis: (call) => BigInt(call.integer(0)) * length,
    toSeconds: (call) => (BigInt(call.integer(0)) * length) / 1000n,
  });

const instant = (): Native => new Native('Instant', { toEpochMilli: () => NOW, getEpochSecond: () => NOW / 1000n });
const builder: NativeFunction = (call) =>
  stringBuilder(isNumber(known(call.args[0] ?? 0)) ? '' : call.stringOf(call.args[0]!));
const list: NativeFunction = ({ args }) => [...spread(args)];
const locale = new Native('Locale', {});
const same: NativeFunction = ({ args }) => args[0];

export const JAVA_GLOBALS: Record<string, Value> = {
  '(is)': isOfType,
  String: new Native('String', {
    format(call) {
      const [pattern = null, ...args] = withoutLocale(call.args);
      return format(call.stringOf(pattern), args, call);
    },
    valueOf: (call: Call) => call.stringOf(call.args[0]!),
    join: (call) => spread(call.args.slice(1)).map(call.stringOf).join(call.text(0)),
  }),
  StringBuilder: builder,
  StringBuffer: builder,
  Integer: numberClass('Int', 32n),
  Long: numberClass('Long', 64n),
  Double: numberClass('Double'),
  Boolean: new Native('Boolean', { TRUE: true, FALSE: false }),
  Math: new Native('Math', { max, min }),
  maxOf: max,
  minOf: min,
  ArrayList: initialItems,
  LinkedList: initialItems,
  HashSet: (call) => setOf(initialItems(call), call),
  LinkedHashSet: (call) => setOf(initialItems(call), call),
  HashMap: (call) => mapOf(initialItems(call), call),
  LinkedHashMap: (call) => mapOf(initialItems(call), call),
  Arrays: new Native('Arrays', { asList: list }),
  List: new Native('List', { of: list }),
  Set: new Native('Set', { of: (call) => setOf(spread(call.args), call) }),
  Collections: new Native('Collections', {
    emptyList: list,
    singletonList: ({ args }) => [...args],
    unmodifiableList: same,
  }),
  Locale: new Native('Locale', { US: locale, ROOT: locale, ENGLISH: locale, getDefault: () => locale }),
  System: new Native('System', { currentTimeMillis: () => NOW }),
  Date(call) {
    const time =
      call.args.length === 0 ? NOW : call.args.length === 1 ? BigInt(call.integer(0)) : call.refuse('This date');
    return new Native('Date', { getTime: () => time });
  },
  Instant: new Native('Instant', { now: instant }),
  TimeUnit: new Native(
    'TimeUnit',
    Object.fromEntries(Object.entries(MILLISECONDS).map(([name, length]) => [name, timeUnit(length)])),
  ),
  UUID: new Native('UUID', {
    randomUUID({ interpreter }) {
      const text = nextUuid(interpreter);
      return new Native('UUID', { toString: () => text });
    },
  }),
};
