import { isDamage } from '../../errors';
import type { PageSource } from '../../storage/page-source';
import { BtreePage, PageType } from './btree-page';

/** SQLite's own limit. */
const MAX_DEPTH = 20;
const GATHERED_AT_ONCE = 128;

/** Stands for a page that the tree reaches twice. No page has this number, so reading it reports damage. */
const REPEATED_PAGE = 0;

function interiorChildren(pages: PageSource, number: number): number[] | undefined {
  try {
    const page = new BtreePage(pages, number);
    if (page.type !== PageType.TableInterior) return undefined;
    return Array.from({ length: page.cellCount + 1 }, (_, position) => page.child(position));
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

function isTableLeaf(pages: PageSource, number: number): boolean {
  try {
    return new BtreePage(pages, number).type === PageType.TableLeaf;
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}

/**
 * The leaves of a rowid table in order, found from its interior pages alone, since all leaves lie at one depth.
 * A page that cannot be read stays in the list in place of all below it, for whoever reads the leaves to report.
 */
export function tableLeaves(pages: PageSource, rootPage: number): Uint32Array {
  const seen = new Uint8Array((pages.pageCount >>> 3) + 1);
  const firstVisit = (number: number): number => {
    if (number > pages.pageCount) return number;
    const isRepeat = seen[number >>> 3]! & (1 << (number & 7));
    seen[number >>> 3]! |= 1 << (number & 7);
    return isRepeat ? REPEATED_PAGE : number;
  };
  let level = [firstVisit(rootPage)];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const below: number[] = [];
    let descended = false;
    for (const [position, number] of level.entries()) {
      if (!descended && isTableLeaf(pages, number)) return Uint32Array.from(level);
      if (position % GATHERED_AT_ONCE === 0) pages.gather?.(level.slice(position, position + GATHERED_AT_ONCE));
      const children = interiorChildren(pages, number);
      descended ||= children !== undefined;
      for (const child of children ?? []) below.push(firstVisit(child));
      if (!children) below.push(number);
    }
    if (!descended) break;
    level = below;
  }
  return Uint32Array.from(level);
}
