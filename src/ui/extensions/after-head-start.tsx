import { type ReactNode, useEffect, useReducer, useRef } from 'react';
import { headStartOver } from '../bridge/head-start';

/** Stays as it was, or empty, until a file's first rows are painted. */
export function AfterHeadStart({ children }: { children: ReactNode }): ReactNode {
  const wait = headStartOver();
  const shown = useRef<ReactNode>(null);
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => void wait?.then(redraw), [wait]);
  if (!wait) shown.current = children;
  return shown.current;
}
