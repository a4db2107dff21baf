import { type Cell, isInvalidText } from '../engine/cell';
import { formatReal } from '../engine/sql-text';
import { RowlensError } from '../errors';
import type { ShortForm, ValueDecoder, ValueView } from './decoder';
import type { Meaning } from './meaning';

const modules = import.meta.glob<ValueDecoder>('./decoders/*.ts', { eager: true, import: 'default' });
const decoders = Object.values(modules).sort((a, b) => a.order - b.order);

/** What a grid shows in place of the stored value, if anything. Give `fullSize` where `cell` is only the start. */
export function shortForm(cell: Cell, meaning?: Meaning, fullSize?: number): ShortForm | undefined {
  if (cell === null || meaning === 'stored') return undefined;
  const length = typeof cell === 'string' || cell instanceof Uint8Array ? cell.length : 0;
  const sample = { cell, meaning, size: fullSize ?? length, isCut: fullSize !== undefined && fullSize > length };
  for (const decoder of decoders) {
    const form = decoder.shortForm(sample);
    if (form) return form;
  }
  return undefined;
}

/** The value exactly as SQLite holds it. */
export function storedView(cell: Cell): ValueView & { type: 'text' | 'bytes' } {
  if (cell instanceof Uint8Array) return { title: 'Stored', type: 'bytes', bytes: cell };
  if (isInvalidText(cell)) return { title: 'Stored', type: 'bytes', bytes: cell.invalidText };
  return { title: 'Stored', type: 'text', text: typeof cell === 'number' ? formatReal(cell) : String(cell ?? 'NULL') };
}

export interface DecodedValue {
  /** The most telling first. The last is always the stored value. */
  views: ValueView[];
  /** Why a value that claims a format could not be read as one. */
  problem?: string;
}

export function decodeValue(cell: Cell, meaning?: Meaning): DecodedValue {
  const stored = storedView(cell);
  try {
    for (const decoder of meaning === 'stored' ? [] : decoders) {
      const views = decoder.views(cell, meaning);
      if (views.length > 0) return { views: [...views, stored] };
    }
  } catch (error) {
    if (!(error instanceof RowlensError)) throw error;
    return { views: [stored], problem: error.message };
  }
  return { views: [stored] };
}
