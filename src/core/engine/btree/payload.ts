import type { PageSource } from '../../storage/page-source';
import { damagedPage, linkedPage, readUint32 } from './btree-page';

/** How much of a table cell's payload is on the leaf itself. The rest is on a chain of overflow pages. */
export function localPayloadSize(payloadSize: number, usable: number): number {
  const most = usable - 35;
  if (payloadSize <= most) return payloadSize;
  const least = Math.floor(((usable - 12) * 32) / 255) - 23;
  const fitted = least + ((payloadSize - least) % (usable - 4));
  return fitted <= most ? fitted : least;
}

type Chain = Generator<{ number: number; content: Uint8Array }, void>;

/** The pages that hold `length` bytes of overflow, starting at `first`. */
export function overflowChain(pages: PageSource, usable: number, first: number, length: number): Chain {
  const capacity = usable - 4;
  if (length > capacity * pages.pageCount) throw damagedPage(first, 'a row claims to be larger than the file');
  return follow(pages, capacity, first, length);
}

function* follow(pages: PageSource, capacity: number, first: number, length: number): Chain {
  for (let number = first, left = length; left > 0; left -= capacity) {
    const page = linkedPage(pages, number);
    yield { number, content: page.subarray(4, 4 + Math.min(capacity, left)) };
    number = readUint32(page, 0);
  }
}
