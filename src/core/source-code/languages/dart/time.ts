// A phone's time zone is not known, and is taken to be UTC.
import { FIXED_TIME } from '../../../random';
import { type Call, known, Native, type Value } from '../../values';

const UNITS = { days: 86_400_000, hours: 3_600_000, minutes: 60_000, seconds: 1000, milliseconds: 1 };

export interface Instant {
  milliseconds: number;
  isUtc: boolean;
}

export const instantOf = (value: Value | undefined): Instant | undefined =>
  value instanceof Native && value.type === 'DateTime' ? (value.data as Instant) : undefined;

export const isoText = ({ milliseconds, isUtc }: Instant): string =>
  new Date(milliseconds).toISOString().slice(0, isUtc ? undefined : -1);

function lengthOf(call: Call): number {
  const value = known(call.args[0]);
  return value instanceof Native && value.type === 'Duration' ? (value.data as number) : call.refuse('This duration');
}

export function dateTime(milliseconds: number, isUtc = false): Native<Instant> {
  const instant = { milliseconds, isUtc };
  const members: Record<string, Value> = {
    millisecondsSinceEpoch: BigInt(milliseconds),
    microsecondsSinceEpoch: BigInt(milliseconds) * 1000n,
    toLocal: () => dateTime(milliseconds),
    toUtc: () => dateTime(milliseconds, true),
    add: (call) => dateTime(milliseconds + lengthOf(call), isUtc),
    subtract: (call) => dateTime(milliseconds - lengthOf(call), isUtc),
    toIso8601String: () => isoText(instant),
    toString: () => isoText(instant).replace('T', ' '),
    '==': (call) => instantOf(call.args[0])?.milliseconds === milliseconds && instantOf(call.args[0])!.isUtc === isUtc,
    '!=': (call) => instantOf(call.args[0])?.milliseconds !== milliseconds || instantOf(call.args[0])!.isUtc !== isUtc,
  };
  return new Native('DateTime', members, instant);
}

function fromParts(call: Call, isUtc: boolean): Native<Instant> {
  const [year = 0, month = 1, ...rest] = call.args.map((_, position) => call.integer(position));
  if (year < 100 || year > 9999 || rest.length > 5) call.refuse('This date');
  return dateTime(Date.UTC(year, month - 1, ...rest), isUtc);
}

export const DateTime = new Native('DateTime class', {
  '()': (call) => fromParts(call, false),
  utc: (call) => fromParts(call, true),
  now: () => dateTime(FIXED_TIME),
  timestamp: () => dateTime(FIXED_TIME, true),
  fromMillisecondsSinceEpoch: (call) => dateTime(call.integer(0), known(call.arg(-1, 'isUtc')) === true),
});

export function Duration(call: Call): Native<number> {
  const total = (call.names ?? []).reduce(
    (sum, unit = '') => sum + call.integer(-1, unit) * (UNITS[unit as 'days'] ?? call.refuse(`A duration in ${unit}`)),
    0,
  );
  const wholes = Object.entries(UNITS).map(([unit, size]) => [
    `in${unit[0]!.toUpperCase()}${unit.slice(1)}`,
    BigInt(Math.trunc(total / size)),
  ]);
  return new Native('Duration', Object.fromEntries(wholes), total);
}
