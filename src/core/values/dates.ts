import type { DateUnit, Meaning } from './meaning';

interface Scale {
  title: string;
  /** The Unix time of zero, and the length of one step, in milliseconds. */
  zero: number;
  step: number;
}

export const DATE_SCALES: Record<DateUnit, Scale> = {
  'unix-seconds': { title: 'Unix seconds', zero: 0, step: 1000 },
  'unix-milliseconds': { title: 'Unix milliseconds', zero: 0, step: 1 },
  'core-data': { title: 'Seconds since 2001 (Core Data)', zero: 978_307_200_000, step: 1000 },
  'julian-day': { title: 'Julian days', zero: -210_866_760_000_000, step: 86_400_000 },
};

export function isDateUnit(meaning: Meaning | undefined): meaning is DateUnit {
  return meaning !== undefined && Object.hasOwn(DATE_SCALES, meaning);
}

/** Undefined outside the years 0 to 9999. */
export function toDate(value: number | bigint, unit: DateUnit): Date | undefined {
  const { zero, step } = DATE_SCALES[unit];
  const date = new Date(Math.round(Number(value) * step) + zero);
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999 ? date : undefined;
}

/** `2022-02-21 01:48:24 UTC`, with milliseconds where they are wanted and not zero. */
export function formatDate(date: Date, precision: 'seconds' | 'milliseconds' = 'milliseconds'): string {
  const length = precision === 'seconds' || date.getUTCMilliseconds() === 0 ? 19 : 23;
  return `${date.toISOString().slice(0, length).replace('T', ' ')} UTC`;
}
