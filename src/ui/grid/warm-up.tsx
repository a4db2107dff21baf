import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { BrowsedRow } from '../../core/engine/browse/shown-cell';
import { Grid } from './grid';
import { arraySource } from './sources';

const CELLS = [1n, 1.5, 'text', null];

/** Code is slow the first time that it runs, so a grid is drawn outside the page while the user looks for a file. */
export function warmGrid(): void {
  const columns = CELLS.map((_, place) => ({ id: String(place), name: 'column', detail: 'TEXT' }));
  const rows: BrowsedRow[] = CELLS.map(() => ({ cells: CELLS }));
  const root = createRoot(document.createElement('div'));
  flushSync(() =>
    root.render(<Grid label="" columns={columns} source={arraySource(rows)} onFilterChange={() => undefined} />),
  );
  root.unmount();
}
