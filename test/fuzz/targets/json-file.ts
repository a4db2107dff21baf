import { parseJsonFile } from '../../../src/core/files/json-file';
import { decodeText } from '../../../src/core/files/text';
import type { FuzzTarget } from '../target';

const TYPED = '// by hand\r\n{ "tables": { "a": { "enum": [1, "x\\n", null,], }, /* more */ "__proto__": true, }, }';

export default {
  seeds: () => [TYPED, Buffer.from(`\ufeff${TYPED}`, 'utf16le'), '{"tables":{"a":{"type":"object"}}}'],
  run: (input) => parseJsonFile({ path: 'schema.json', text: decodeText(input, 'schema.json') }),
  words: ['//', '*/', '\\u12', '[', '{"a":', ',]'],
} satisfies FuzzTarget;
