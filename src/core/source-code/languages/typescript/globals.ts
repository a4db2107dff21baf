// JavaScript's global objects, and the operators that the lowering turns into calls.
import { FIXED_TIME } from '../../../random';
import { matcherOf, patternValue } from '../../library/patterns';
import { only } from '../../library/shared';
import {
  type Call,
  ClassValue,
  Closure,
  Instance,
  known,
  Native,
  type NativeFunction,
  Thrown,
  type Value,
  Version,
} from '../../values';
import { parseJson, toJson } from './json';
import { entriesOf } from './members';

const first = (call: Call): Value => known(call.args[0] ?? null);
const isFunction = (value: Value): boolean =>
  value instanceof Closure || value instanceof ClassValue || typeof value === 'function';
const isObject = (value: Value): boolean => isFunction(value) || (typeof value === 'object' && value !== null);
const itemsGiven = (call: Call): Value[] =>
  first(call) === null ? [] : [...call.interpreter.items(first(call), call.place)];

/** Null is refused, since it also stands for `undefined`, of which JavaScript makes something else. */
function plain(call: Call, given = call.args[0]): string | number | boolean {
  const value = known(given ?? null);
  return value === null || isObject(value)
    ? call.refuse('Converting this value')
    : (value as string | number | boolean);
}

/** A version stays one through a conversion that leaves it as it is. */
const numeric =
  (convert: (call: Call) => number): NativeFunction =>
  (call) =>
    call.args[0] instanceof Version ? call.args[0] : convert(call);

function errorOf(call: Call): Native {
  const message = call.args.length > 0 ? call.stringOf(call.args[0]!) : '';
  return new Native('Exception', { message }, new Thrown(call.place, 'Error', message));
}

function reject(call: Call): never {
  const reason = first(call);
  throw reason instanceof Native && reason.data instanceof Error
    ? reason.data
    : new Thrown(call.place, 'Error', '', reason);
}

function promise(call: Call): Value {
  let outcome: (() => Value) | undefined;
  const settle =
    (read: (inner: Call) => Value): NativeFunction =>
    (inner) =>
      void (outcome ??= () => read(inner));
  call.invoke(call.args[0], [settle(({ args }) => args[0] ?? null), settle(reject)]);
  return outcome ? outcome() : call.refuse('A promise that is settled later');
}

function mapOf(call: Call): Native {
  const map = new Map(
    itemsGiven(call).map((pair) => call.interpreter.items(pair, call.place).slice(0, 2) as [Value, Value]),
  );
  const native: Native = new Native('Map', {
    get: (inner) => map.get(first(inner)),
    has: (inner) => map.has(first(inner)),
    set: (inner) => map.set(first(inner), inner.args[1] ?? null) && native,
    delete: (inner) => map.delete(first(inner)),
    keys: () => [...map.keys()],
    values: () => [...map.values()],
    entries: () => [...map],
    iterate: () => [...map],
    get size() {
      return map.size;
    },
  });
  return native;
}

function regExpOf(call: Call): Native {
  const matcher = matcherOf(call.text(0), call.args.length > 1 ? call.text(1) : '', call);
  return patternValue(matcher, { test: (inner) => matcher(inner.text(0), inner).test(inner.text(0)) });
}

const OBJECT = new Native('Object', {
  keys: (call) => entriesOf(call.args[0], call).map(([key]) => key),
  values: (call) => entriesOf(call.args[0], call).map(([, value]) => value),
  entries: (call) => entriesOf(call.args[0], call),
  fromEntries: (call) =>
    new Map(itemsGiven(call).map((pair) => call.interpreter.items(pair, call.place).slice(0, 2) as [Value, Value])),
  freeze: first,
});
const ERROR = new Native('Error', { '()': errorOf });

function isInstance(call: Call): boolean {
  const [value, type] = [first(call), known(call.args[1]!)];
  if (type === OBJECT || !isObject(value)) return isObject(value);
  if (type === ERROR && value instanceof Native) return value.data instanceof Error;
  if (type instanceof ClassValue && value instanceof Instance) return value.classes.includes(type);
  return call.refuse('This instanceof');
}

const arithmetic = (name: 'max' | 'min' | 'floor' | 'ceil' | 'round' | 'abs' | 'trunc'): [string, NativeFunction] => [
  name,
  (call) => (Math[name] as (...values: number[]) => number)(...call.args.map((value) => Number(plain(call, value)))),
];

const NOW = new Native('Date', { getTime: () => FIXED_TIME, toISOString: () => new Date(FIXED_TIME).toISOString() });

export const GLOBALS: Record<string, Value> = {
  // A release build is what migrates a user's data.
  __DEV__: false,
  Object: OBJECT,
  Error: ERROR,
  Array: new Native('Array', {
    isArray: (call) => Array.isArray(first(call)),
    from: (call) => (first(call) instanceof Map ? call.refuse('Array.from on a record') : itemsGiven(only(call, 1))),
  }),
  Set: (call) => new Set(itemsGiven(call).map((item) => known(item))),
  Map: mapOf,
  RegExp: regExpOf,
  Promise: new Native('Promise', { '()': promise, resolve: first, all: itemsGiven, reject }),
  JSON: new Native('JSON', {
    parse: (call) => parseJson(only(call, 1)),
    stringify: (call) => JSON.stringify(toJson(first(only(call, 1)), call)),
  }),
  Math: new Native(
    'Math',
    Object.fromEntries((['max', 'min', 'floor', 'ceil', 'round', 'abs', 'trunc'] as const).map(arithmetic)),
  ),
  Date: new Native('Date', { '()': (call) => only(call, 0) && NOW, now: () => FIXED_TIME }),
  String: (call) => call.stringOf(call.args[0] ?? null),
  Boolean: (call) => Boolean(first(call)),
  Number: new Native('Number', {
    '()': numeric((call) => Number(plain(call))),
    isInteger: (call) => Number.isInteger(first(call)),
    isFinite: (call) => Number.isFinite(first(call)),
  }),
  parseInt: numeric((call) => parseInt(String(plain(call)), call.args.length > 1 ? call.integer(1) : undefined)),
  typeof: (call) => (isFunction(first(call)) ? 'function' : first(call) === null ? 'undefined' : typeof first(call)),
  instanceof: isInstance,
  in: (call) => entriesOf(call.args[1], call).some(([key]) => key === call.stringOf(first(call))),
  'for in': (call) => entriesOf(call.args[0], call).map(([key]) => key),
};
