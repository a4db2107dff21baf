import type { ByteSource } from '../files/byte-source';
import { recordReader } from './block-reader';

/** Pages as the files hold them: perhaps encrypted, and perhaps with some missing. */
export interface StoredPages {
  readonly pageSize: number;
  /** The length that SQLite would see, whatever the header says. */
  readonly pageCount: number;
  /** How many pages from the first on are all in the main file. */
  readonly pagesInMain: number;
  /** Pages that a sidecar gives. */
  readonly replaced: ReadonlySet<number>;
  page(number: number): Uint8Array | undefined;
}

export function mainPages(main: ByteSource, pageSize: number): StoredPages {
  const read = recordReader(main, 0, pageSize);
  // SQLite would fill a partial page with zeros, and so show values that were never stored.
  const pagesInMain = Math.floor(main.size / pageSize);
  return {
    pageSize,
    pageCount: Math.ceil(main.size / pageSize),
    pagesInMain,
    replaced: new Set(),
    page: (number) => (number <= pagesInMain ? read(number - 1) : undefined),
  };
}

/** Lays a sidecar's pages over `base`. `places` says where in the sidecar each is, in the terms of `read`. */
export function layOver(
  base: StoredPages,
  pageCount: number,
  places: ReadonlyMap<number, number>,
  read: (place: number) => Uint8Array,
): StoredPages {
  return {
    pageSize: base.pageSize,
    pageCount,
    pagesInMain: Math.min(base.pagesInMain, base.pageCount),
    get replaced() {
      return new Set([...base.replaced, ...places.keys()]);
    },
    page(number) {
      const place = places.get(number);
      if (place !== undefined) return read(place);
      return number <= base.pageCount ? base.page(number) : undefined;
    },
  };
}
