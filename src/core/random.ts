/** What the clock says where the same project must give the same report. In milliseconds. */
export const FIXED_TIME = Date.UTC(2025, 0, 1, 12);

/** Seeded numbers (mulberry32). */
export class Random {
  private readonly taken = new Set<number>();

  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]!;
  }

  /** A whole number within the limits that has not been given before, while such are easy to find. */
  distinct(min: number, max: number): number {
    for (let tries = 0; ; tries++) {
      const number = min + this.below(max - min + 1);
      if (this.taken.has(number) && tries < 20) continue;
      this.taken.add(number);
      return number;
    }
  }

  hex(digits: number): string {
    return Array.from({ length: digits }, () => this.below(16).toString(16)).join('');
  }
}
