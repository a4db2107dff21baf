const PAUSE_MS = 40;
const GRACE_MS = 500;

/**
 * For work that follows the cursor. Nothing starts while the cursor moves on, and what has started may finish for a
 * moment after `signal` aborts, since ending a worker costs more than a quick call does.
 */
export async function lingered(signal: AbortSignal): Promise<AbortSignal> {
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  signal.throwIfAborted();
  const later = new AbortController();
  signal.addEventListener('abort', () => setTimeout(() => later.abort(), GRACE_MS));
  return later.signal;
}
