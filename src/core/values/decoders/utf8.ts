import { decodeStoredText } from '../../engine/cell';
import type { ValueDecoder } from '../decoder';

// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]/;

/** Text that was stored as a BLOB. A grid goes on showing it as bytes, because that it is a BLOB often is the bug. */
export default {
  order: 90,
  shortForm: () => undefined,
  views(cell) {
    const text = cell instanceof Uint8Array && cell.length > 0 ? decodeStoredText(cell) : undefined;
    return typeof text === 'string' && !CONTROL.test(text) ? [{ title: 'UTF-8', type: 'text', text }] : [];
  },
} satisfies ValueDecoder;
