import { useEffect } from 'react';
import { useApp } from '../state';
import { clearOutdatedMarks } from './marks';
import { openSession } from './open-sources';
import { useServed } from './store';
import { startWatching } from './watch';

let opened: Promise<void> | undefined;

/** Draws nothing: it opens what the server was given, and follows it while the switch is on. */
export default function Session(): null {
  const watch = useServed((state) => state.watch);
  useEffect(() => void (opened ??= openSession()), []);
  useEffect(() => useApp.subscribe(clearOutdatedMarks), []);
  useEffect(() => (watch ? startWatching() : undefined), [watch]);
  return null;
}
