import { clamp } from './metrics';

/** Firefox stops at about 17 million pixels, and positions lose precision before that. */
const TALLEST = 8_000_000;
/** The first and last pixels map one to one, so that a wheel reaches the ends exactly. */
const EDGE = 20_000;

/** Maps between the scroll bar's position and the offset into rows that no element is tall enough to hold. */
export class ScrollScale {
  /** Of the element that stands for all rows. */
  readonly height: number;
  readonly isScaled: boolean;
  readonly lastOffset: number;
  readonly lastScrollTop: number;

  constructor(rowsHeight: number, viewHeight: number) {
    this.height = Math.min(rowsHeight, TALLEST);
    this.isScaled = rowsHeight > TALLEST;
    this.lastOffset = Math.max(0, rowsHeight - viewHeight);
    this.lastScrollTop = Math.max(0, this.height - viewHeight);
  }

  offsetAt(scrollTop: number): number {
    return stretch(scrollTop, this.lastScrollTop, this.lastOffset);
  }

  scrollTopAt(offset: number): number {
    return Math.round(stretch(offset, this.lastOffset, this.lastScrollTop));
  }

  /** Whether the scroll bar would soon hit an end that the rows have not reached. */
  isCramped(scrollTop: number, offset: number): boolean {
    const nearEnd = Math.min(scrollTop, this.lastScrollTop - scrollTop) < EDGE / 4;
    return nearEnd && Math.abs(this.scrollTopAt(offset) - scrollTop) > 1;
  }
}

function stretch(position: number, from: number, to: number): number {
  const at = clamp(position, 0, from);
  if (from === to || at <= EDGE) return at;
  if (at >= from - EDGE) return to - (from - at);
  return EDGE + ((at - EDGE) * (to - 2 * EDGE)) / (from - 2 * EDGE);
}
