import { countOf } from '../../core/plain-text';
import { Button, openDialog } from '../kit';
import { Dialog } from '../kit/dialog';
import type { OpenDatabase } from '../state';
import { saveCopy } from './save-copy';
import { logOf } from './store';

const LOST_BY = { close: 'Closing it', replace: 'Loading the newer copy', commit: 'Going to another commit' };

/** Resolves true once the edits may go: they were saved, or the user let them go. */
export function askToDiscard({ id, name }: OpenDatabase, action: keyof typeof LOST_BY): Promise<boolean> {
  const count = logOf(id).done.length;
  return new Promise((resolve) =>
    openDialog((close) => {
      const answer = (decide: () => boolean | Promise<boolean>) => () => {
        close();
        resolve(decide());
      };
      const actions = (
        <>
          <Button autoFocus onClick={answer(() => false)}>
            Cancel
          </Button>
          <Button onClick={answer(() => true)}>Discard changes</Button>
          <Button variant="primary" onClick={answer(() => saveCopy(id))}>
            Save a copy first
          </Button>
        </>
      );
      return (
        <Dialog title="Unsaved changes" actions={actions} onClose={answer(() => false)}>
          <p>
            {name} has {countOf(count, 'change')} that no saved copy holds. {LOST_BY[action]} loses{' '}
            {count === 1 ? 'it' : 'them'}.
          </p>
        </Dialog>
      );
    }),
  );
}
