import { Line, type Request, type Target } from './line';

/** A drop wants one each for the check, the counts and the guesses at what columns mean. */
const MOST_SPARE = 3;
const LONGEST_HEAD_START_MS = 1500;

let gridLine: Line | undefined;
let spare: Line[] = [];
let hasLent = false;

const cancelled = (): DOMException => new DOMException('The work was cancelled.', 'AbortError');

/** The worker that feeds the grid. It holds nothing that a new one cannot work out again. */
export function sharedLine(): Line {
  if (!gridLine || gridLine.ended) gridLine = new Line();
  return gridLine;
}

function takeLine(): Line {
  hasLent = true;
  spare = spare.filter((line) => line.isIdle);
  return spare.pop() ?? new Line();
}

function giveBack(line: Line): void {
  if (line.isIdle && spare.length < MOST_SPARE) spare.push(line);
  else line.end(cancelled());
}

/** Starts the workers that the first drop will need. Resolves false if it came first. */
export async function warmUp(): Promise<boolean> {
  const warming = sharedLine().preload('describe').warmEngine();
  spare.push(new Line().preload('intake'));
  await warming;
  while (!hasLent && spare.length < MOST_SPARE) spare.unshift(new Line());
  return !hasLent;
}

let headStart: { over: Promise<void>; end(): void } | undefined;

/** While the grid has a head start, resolves at its end. */
export const headStartOver = (): Promise<void> | undefined => headStart?.over;

/** Holds back work on lent workers until the first rows are drawn: starting it would take the cores that they need. */
export function giveGridHeadStart(): void {
  endHeadStart();
  let end!: () => void;
  headStart = { over: new Promise((resolve) => (end = resolve)), end };
  setTimeout(() => headStart?.end === end && endHeadStart(), LONGEST_HEAD_START_MS);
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
