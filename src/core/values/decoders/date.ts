import type { Cell } from '../../engine/cell';
import { DATE_SCALES, formatDate, isDateUnit, toDate } from '../dates';
import type { ValueDecoder } from '../decoder';
import type { Meaning } from '../meaning';

function dateOf(cell: Cell, meaning: Meaning | undefined): Date | undefined {
  const isNumber = typeof cell === 'number' || typeof cell === 'bigint';
  return isNumber && isDateUnit(meaning) ? toDate(cell, meaning) : undefined;
}

export default {
  order: 10,
  shortForm({ cell, meaning }) {
    const date = dateOf(cell, meaning);
    return date && { kind: 'date', text: formatDate(date, 'seconds') };
  },
  views(cell, meaning) {
    const date = dateOf(cell, meaning);
    if (!date || !isDateUnit(meaning)) return [];
    const facts: [string, string][] = [
      ['Date', formatDate(date)],
      ['Local', date.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'long' })],
      ['Read as', DATE_SCALES[meaning].title],
    ];
    return [{ title: 'Date', type: 'facts', facts }];
  },
} satisfies ValueDecoder;
