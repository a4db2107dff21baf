/** With fewer cores, background work makes scrolling stutter. */
const CORES_FOR_BOTH = 4;
const RESTED_MS = 250;

let scrolledAt = -Infinity;

export function watchScrolling(): void {
  if (navigator.hardwareConcurrency >= CORES_FOR_BOTH) return;
  for (const type of ['wheel', 'scroll']) {
    addEventListener(type, () => (scrolledAt = performance.now()), { capture: true, passive: true });
  }
}

/** Resolves when the cores are not needed for scrolling. */
export async function scrollingRested(): Promise<void> {
  for (let left; (left = scrolledAt + RESTED_MS - performance.now()) > 0;) {
    await new Promise((resume) => setTimeout(resume, left));
  }
}
