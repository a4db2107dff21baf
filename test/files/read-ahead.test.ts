import { expect, test } from 'vitest';
import { recordReader } from '../../src/core/storage/block-reader';

const PAGE = 4096;
const PAGES = 8192;
const file = new Uint32Array((PAGE / 4) * PAGES).map((_, at) => Math.floor((4 * at) / PAGE));

/** Reads as a browser would, and counts. Every page is filled with its own index. */
function counted() {
  const cost = { calls: 0, pages: 0 };
  const read = (offset: number, length: number) => {
    const bytes = new Uint8Array(file.buffer).subarray(offset, offset + length);
    Object.assign(cost, { calls: cost.calls + 1, pages: cost.pages + bytes.length / PAGE });
    return bytes;
  };
  const reader = recordReader({ size: file.byteLength, handle: { kind: 'blob', blob: new Blob() }, read }, 0, PAGE);
  const visit = (index: number) => {
    const bytes = reader(index);
    expect([bytes.length, new Uint32Array(bytes.buffer, bytes.byteOffset)[0]]).toEqual([PAGE, index]);
  };
  return { cost, reader, visit };
}

test('a thread that takes every other share of a file reads each in one call, and no more', () => {
  const { cost, reader, visit } = counted();
  for (let first = 0; first < PAGES; first += 512) {
    reader.expect!(first, first + 255);
    for (let index = first; index < first + 256; index++) visit(index);
  }
  expect(cost).toEqual({ calls: PAGES / 512, pages: PAGES / 2 });
});

test("a walk from the end that looks at each interior page first, as SQLite's integrity check does, takes few calls", () => {
  const { cost, visit } = counted();
  for (let index = PAGES - 1; index >= 0; index--) {
    if (index % 400 === 399) visit(index - 250);
    visit(index);
  }
  expect(cost.calls).toBeLessThan(30);
  expect(cost.pages).toBeLessThan(1.1 * PAGES);
});

test.each([
  ['forwards', (turn) => turn],
  ['backwards', (turn) => PAGES - 1 - turn],
  ['from both ends in turn', (turn) => (turn % 2 ? turn >> 1 : PAGES - 1 - (turn >> 1))],
])('brief reads %s take few calls and use their memory again', (_, indexAt) => {
  const targets = [];
  const readInto = (target, offset) => {
    const bytes = new Uint8Array(file.buffer).subarray(offset, offset + target.length);
    targets.push(target.buffer);
    target.set(bytes);
    return target.subarray(0, bytes.length);
  };
  const reader = recordReader({ size: file.byteLength, handle: { kind: 'descriptor' }, readInto }, 0, PAGE);
  const indexes = Array.from({ length: PAGES }, (_, turn) => indexAt(turn));
  const firstWord = (bytes) => new Uint32Array(bytes.buffer, bytes.byteOffset)[0];
  expect(indexes.map((index) => firstWord(reader(index, true)))).toEqual(indexes);
  expect(targets.length).toBeLessThan(PAGES / 25);
  expect(new Set(targets).size).toBeLessThanOrEqual(2);
});
