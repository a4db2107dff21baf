import assert from 'node:assert/strict';
import { parseRange } from '../../../src/cli/server/byte-range';
import { asText, type FuzzTarget } from '../target';

const SIZE = 5000;

export default {
  seeds: () => ['bytes=0-4095', 'bytes=4096-', 'bytes=-100'],
  run(input) {
    const range = parseRange(asText(input), SIZE);
    if (typeof range === 'object') assert(range.start >= 0 && range.start < range.end && range.end <= SIZE);
  },
  words: ['-', '9'.repeat(400), '5000', '0'],
  weight: 0.2,
} satisfies FuzzTarget;
