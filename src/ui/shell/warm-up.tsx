import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { createStore } from 'zustand';
import { withHeadStart } from '../bridge/head-start';
import { forgetEverywhere, sharedLine, startSpareLines } from '../bridge/pool';
import { type AppState, type OpenDatabase, service, useApp } from '../state';
import { justOpened } from '../state/databases';
import { StoreContext } from '../state/store';
import { Workspace } from './workspace';

const practice = service<typeof import('../../../workers/services/warm-up')>('warm-up');
const intake = service<typeof import('../../../workers/services/intake')>('intake');
const describing = service<typeof import('../../../workers/services/describe')>('describe');

const KEY = 'warm-up';
const ROUNDS = 10;
/** The first rounds gain the most, so the other workers start after them. */
const ROUNDS_ALONE = 3;

function isIdle(): boolean {
  const { reading, activeId } = useApp.getState();
  return reading === 0 && activeId === undefined;
}

async function open(blob: Blob): Promise<OpenDatabase> {
  const { databases } = await intake.aloneOnShared().takeIn([{ path: 'a.db', handle: { kind: 'blob', blob } }], [], []);
  const description = await describing.on({ key: KEY, recipe: databases[0]! }).describe(true);
  forgetEverywhere(KEY);
  return justOpened(KEY, KEY, description);
}

/** A second page is laid out and removed within one task, so it is never painted, announced or focused. */
function draw(database: OpenDatabase): void {
  const store = createStore<AppState>(() => ({
    ...useApp.getInitialState(),
    databases: [database],
    activeId: database.id,
    browsing: new Map([[database.id, { table: database.firstTable, views: new Map() }]]),
  }));
  const stage = Object.assign(document.createElement('div'), { className: 'warm-up', inert: true });
  const root = createRoot(document.body.appendChild(stage));
  try {
    flushSync(() =>
      root.render(
        <StoreContext value={store}>
          <Workspace />
        </StoreContext>,
      ),
    );
  } finally {
    root.unmount();
    stage.remove();
  }
}

/**
 * Code, styles and fonts are slow the first time that they are used, which doubles the wait for a file's first rows.
 * So the page goes through a drop of its own while the user looks for a file, and stops when theirs comes.
 */
export async function warmUp(): Promise<void> {
  sharedLine().preload('intake', 'describe');
  startSpareLines(1);
  try {
    const file = await practice.aloneOnShared().practiceFile();
    for (let round = 1; round <= ROUNDS && isIdle(); round++) {
      const database = await open(file);
      if (!isIdle()) return;
      withHeadStart(() => draw(database));
      if (round === ROUNDS_ALONE) startSpareLines();
    }
  } catch {
    // The user's own drop meets the same failure, and reports it.
  }
}
