// Swift's global functions and types, and in angle brackets the forms that the lowering turns into calls.
import { limited } from '../../interpreter/operators';
import { FIXED_TIME } from '../../../random';
import { nextUuid } from '../../library/chance';
import { only } from '../../library/shared';
import { type Call, Instance, isNumber, known, Native, sameValue, Thrown, Unknown, type Value } from '../../values';

const first = (call: Call): Value => known(call.args[0] ?? null);

/** Refuses a call with a label that is not among these. */
export function labelled(call: Call, ...labels: string[]): Call {
  const other = call.names?.find((name) => name !== undefined && !labels.includes(name));
  return other === undefined ? call : call.refuse(`The argument ${other}:`);
}

/** The name after the dot, of `.text` or of an enum's constant. */
export function caseOf(value: Value | undefined): string | undefined {
  const name =
    value instanceof Instance
      ? value.fields.get('<case>')
      : value instanceof Native && value.type === 'a leading dot' && value.data;
  return typeof name === 'string' ? name : undefined;
}

function isEqual(call: Call, operator: '==' | '!='): Value {
  const [a, b] = [first(call), known(call.args[1]!)];
  if (a instanceof Native && a.members[operator]) return call.invoke(a.members[operator], [b]);
  const isPlain = (value: Value): boolean =>
    value === null || typeof value !== 'object' || (Array.isArray(value) && value.every(isPlain));
  if (isPlain(a) && isPlain(b)) return sameValue(a, b) === (operator === '==');
  return caseOf(a) && caseOf(b)
    ? (caseOf(a) === caseOf(b)) === (operator === '==')
    : call.refuse('Comparing these values');
}

/** As a database's value is read as a type. A value of any other type is taken only if it is not such a plain one. */
export function converted(value: Value, written: string, call: Call): Value {
  const type = written.replace(/[?!]$/, '');
  if (value === null && /^\w+$/.test(written)) throw new Thrown(call.place, 'a fatal error', `NULL is read as ${type}`);
  if (Array.isArray(value) && /^Set\b/.test(type)) return new Set(value);
  if (value === null || (typeof value !== 'string' && !isNumber(value))) return value;
  if (/^(Double|TimeInterval)$/.test(type) && isNumber(value)) return Number(value);
  if (type === 'Bool' && isNumber(value)) return Number(value) !== 0;
  const fits = typeof value === 'string' ? /^(String|SQL)$/ : typeof value === 'bigint' ? /^U?Int\d*$/ : /^Double$/;
  return fits.test(type) || type === 'DatabaseValue' ? value : new Unknown(call.place, `Reading this value as ${type}`);
}

function range(call: Call, extra: number): Value {
  const { length } = limited({ length: call.integer(1) - call.integer(0) + extra }, call.place);
  if (length < extra) throw new Thrown(call.place, 'a fatal error', 'A range ends before it starts');
  return Array.from({ length }, (_, at) => BigInt(call.integer(0) + at));
}

function integerOf(call: Call): Value {
  const value = first(labelled(only(call, 1)));
  if (typeof value === 'string')
    return /^[-+]?\d{1,18}$/.test(value)
      ? BigInt(value.replace('+', ''))
      : /^[-+]?\d+$/.test(value)
        ? call.refuse('An integer of this size')
        : null;
  return isNumber(value) && Number.isFinite(Number(value))
    ? BigInt(typeof value === 'number' ? Math.trunc(value) : value)
    : call.refuse('Converting this value');
}

function crash(call: Call): never {
  throw new Thrown(call.place, 'a fatal error', call.args.find((it) => typeof it === 'string') ?? '');
}

const items = (call: Call): Value[] =>
  labelled(call).args.length === 0 ? [] : [...call.interpreter.items(first(call), call.place)];

export const GLOBALS: Record<string, Value> = {
  '<implicit>': (call) => new Native('a leading dot', {}, call.text(0)),
  '<Self>': (call) => (call.args[0] instanceof Instance ? call.args[0].classes[0] : call.args[0]),
  '<known>': first,
  '<==>': (call) => isEqual(call, '=='),
  '<!=>': (call) => isEqual(call, '!='),
  '<..<>': (call) => range(call, 0),
  '<...>': (call) => range(call, 1),
  '<as>': (call) => converted(call.args[0]!, call.text(1), call),
  // Collections are values, so a change to one variable's is not seen through another.
  '<copy>': ({ args: [value] }) =>
    Array.isArray(value)
      ? [...value]
      : value instanceof Map
        ? new Map(value)
        : value instanceof Set
          ? new Set(value)
          : value,
  '<inout>': (call) => (first(call) instanceof Native ? first(call) : call.refuse('An inout argument')),
  String: (call) => labelled(only(call, 1), 'describing').stringOf(first(call) ?? call.refuse('Writing nil as text')),
  Int: integerOf,
  Int64: integerOf,
  Double: (call) => (isNumber(first(labelled(call))) ? Number(first(call)) : call.refuse('Converting this value')),
  Array: items,
  Set: (call) => new Set(items(call)),
  Date: (call) => only(call, 0) && new Native('Date', { timeIntervalSince1970: FIXED_TIME / 1000 }, FIXED_TIME),
  UUID: (call) => new Native('UUID', { uuidString: nextUuid(only(call, 0).interpreter).toUpperCase() }),
  fatalError: crash,
  preconditionFailure: crash,
  precondition: (call) => (first(call) ? null : crash(call)),
};
