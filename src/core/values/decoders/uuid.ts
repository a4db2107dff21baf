import type { Cell } from '../../engine/cell';
import type { ValueDecoder } from '../decoder';
import type { Meaning } from '../meaning';
import { formatUuid, UUID_BYTES } from '../uuid';

const KINDS = ['', 'time and node', 'DCE', 'MD5 of a name', 'random', 'SHA-1 of a name', 'time', 'Unix time', 'custom'];

/** Undefined where the bits that mark a standard UUID are not set, as in seven hashes out of eight. */
export function uuidVersion(bytes: Uint8Array): number | undefined {
  const version = (bytes[6] ?? 0) >> 4;
  return bytes.length === UUID_BYTES && (bytes[8] ?? 0) >> 6 === 2 && KINDS[version] ? version : undefined;
}

function uuidBytes(cell: Cell, meaning: Meaning | undefined): Uint8Array | undefined {
  return meaning === 'uuid' && cell instanceof Uint8Array && cell.length === UUID_BYTES ? cell : undefined;
}

export default {
  order: 10,
  shortForm({ cell, meaning, isCut }) {
    const bytes = isCut ? undefined : uuidBytes(cell, meaning);
    return bytes && { kind: 'uuid', text: formatUuid(bytes) };
  },
  views(cell, meaning) {
    const bytes = uuidBytes(cell, meaning);
    if (!bytes) return [];
    const version = uuidVersion(bytes);
    const facts: [string, string][] = [['UUID', formatUuid(bytes)]];
    if (version) facts.push(['Version', `${version} (${KINDS[version]})`]);
    return [{ title: 'UUID', type: 'facts', facts }];
  },
} satisfies ValueDecoder;
