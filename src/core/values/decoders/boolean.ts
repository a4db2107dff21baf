import type { Cell } from '../../engine/cell';
import type { ValueDecoder } from '../decoder';
import type { Meaning } from '../meaning';

function truthOf(cell: Cell, meaning: Meaning | undefined): string | undefined {
  if (meaning !== 'boolean') return undefined;
  if (cell === 0n || cell === 0) return 'false';
  return cell === 1n || cell === 1 ? 'true' : undefined;
}

export default {
  order: 10,
  shortForm({ cell, meaning }) {
    const text = truthOf(cell, meaning);
    return text === undefined ? undefined : { kind: 'boolean', text };
  },
  views(cell, meaning) {
    const text = truthOf(cell, meaning);
    return text === undefined ? [] : [{ title: 'Boolean', type: 'text', text }];
  },
} satisfies ValueDecoder;
