import type { ValueDecoder } from '../decoder';
import { readExternalData } from '../external-data';
import image from './image';
import plist from './plist';

/** Any BLOB may start with a 1, so inline data is claimed only where a signature follows. */
export default {
  order: 30,
  shortForm(sample) {
    const data = sample.cell instanceof Uint8Array ? readExternalData(sample.cell) : undefined;
    if (!data) return undefined;
    if ('file' in data) return { kind: 'file', text: `External file ${data.file}` };
    const inner = { ...sample, cell: data.inline, size: sample.size - 1 };
    return image.shortForm(inner) ?? plist.shortForm(inner);
  },
  views(cell) {
    const data = cell instanceof Uint8Array ? readExternalData(cell) : undefined;
    if (!data) return [];
    if ('inline' in data) return [...image.views(data.inline), ...plist.views(data.inline)];
    const facts: [string, string][] = [
      ['File', data.file],
      ['Folder', '.<store name>_SUPPORT/_EXTERNAL_DATA, beside the store'],
    ];
    return [{ title: 'External file', type: 'facts', facts }];
  },
} satisfies ValueDecoder;
