import { useEffect } from 'react';
import { openSession } from './open-sources';
import { useServed } from './store';
import { startWatching } from './watch';

let opened: Promise<void> | undefined;

/** Draws nothing: it opens what the server was given, and follows it while the switch is on. */
export default function Session(): null {
  const watch = useServed((state) => state.watch);
  useEffect(() => void (opened ??= openSession()), []);
  useEffect(() => (watch ? startWatching() : undefined), [watch]);
  return null;
}
