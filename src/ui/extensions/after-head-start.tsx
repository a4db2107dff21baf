import { type ReactNode, useEffect, useReducer, useRef } from 'react';
import { headStartOver } from '../bridge/head-start';

/** Whether the grid has a head start. The component is drawn again at its end. */
export function useHeadStart(): boolean {
  const wait = headStartOver();
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => void wait?.then(redraw), [wait]);
  return wait !== undefined;
}

/** Stays as it was, or empty, until a file's first rows are painted. */
export function AfterHeadStart({ children }: { children: ReactNode }): ReactNode {
  const shown = useRef<ReactNode>(null);
  if (!useHeadStart()) shown.current = children;
  return shown.current;
}
