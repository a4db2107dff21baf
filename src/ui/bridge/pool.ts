import { Line, type Request, type Target } from './line';

const MOST_SPARE = 2;
const LONGEST_HEAD_START_MS = 1500;

let gridLine: Line | undefined;
let spare: Line[] = [];

const cancelled = (): DOMException => new DOMException('The work was cancelled.', 'AbortError');

/** The worker that feeds the grid. It holds nothing that a new one cannot work out again. */
export function sharedLine(): Line {
  if (!gridLine || gridLine.ended) gridLine = new Line();
  return gridLine;
}

function takeLine(): Line {
  spare = spare.filter((line) => line.isIdle);
  return spare.pop() ?? new Line();
}

function giveBack(line: Line): void {
  if (line.isIdle && spare.length < MOST_SPARE) spare.push(line);
  else line.end(cancelled());
}

/** Starts the workers that the first drop will need. */
export function warmUp(): void {
  sharedLine().preload('describe').warmEngine();
  if (spare.length === 0) spare.push(new Line().preload('intake'));
}

let headStart: { over: Promise<void>; end(): void } | undefined;

/** Holds back work on lent workers until the first rows are drawn: starting it would take the cores that they need. */
export function giveGridHeadStart(): void {
  endHeadStart();
  let end!: () => void;
  headStart = { over: new Promise((resolve) => (end = resolve)), end };
  setTimeout(end, LONGEST_HEAD_START_MS);
}

export function endHeadStart(): void {
  headStart?.end();
  headStart = undefined;
}

export async function callOnLentLine(request: Request, target?: Target, signal?: AbortSignal): Promise<unknown> {
  await headStart?.over;
  if (signal?.aborted) throw cancelled();
  const line = takeLine();
  // SQLite cannot be interrupted here, so cancelling ends the worker.
  const cancel = (): void => line.end(cancelled());
  signal?.addEventListener('abort', cancel);
  try {
    return await line.call(request, target);
  } finally {
    signal?.removeEventListener('abort', cancel);
    giveBack(line);
  }
}

/** A worker that serves one owner, and ends when `signal` aborts. */
export function ownLine(signal: AbortSignal): Line {
  const line = takeLine();
  if (signal.aborted) line.end(cancelled());
  signal.addEventListener('abort', () => line.end(cancelled()));
  return line;
}

export function forgetEverywhere(key: string): void {
  for (const line of [gridLine, ...spare]) line?.forget(key);
}
