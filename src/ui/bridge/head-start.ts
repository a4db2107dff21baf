// The frame that holds a file's first rows holds little else. The rest of the page and the work on lent workers would
// take the cores that it needs, so they wait until it is painted.

import { nextPaint } from './next-paint';

let over: Promise<void> | undefined;

/** While the grid has a head start, resolves at its end. */
export const headStartOver = (): Promise<void> | undefined => over;

export function giveGridHeadStart(): void {
  over ??= nextPaint().then(() => (over = undefined));
}

/** For a page that is removed again within `draw`. */
export function withHeadStart(draw: () => void): void {
  const earlier = over;
  over ??= Promise.resolve();
  try {
    draw();
  } finally {
    over = earlier;
  }
}
