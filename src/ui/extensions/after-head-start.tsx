import { type ReactNode, useEffect, useState } from 'react';
import { headStartOver } from '../bridge/pool';

/** For parts that have to be fetched, which would hold up a large file's first rows. */
export function AfterHeadStart({ children }: { children: ReactNode }): ReactNode {
  const [wait, setWait] = useState(headStartOver);
  useEffect(() => void wait?.then(() => setWait(undefined)), [wait]);
  return !wait && children;
}
