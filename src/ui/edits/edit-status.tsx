import { Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf } from '../../core/plain-text';
import type { DatabaseProps } from '../extensions/types';
import { Button, IconButton, notifyFailure, shortcutText } from '../kit';
import { showPanel } from '../state';
import './edits.css';
import { moveBy } from './steps';
import { isUnsaved, useLog } from './store';

export default function EditStatus({ database: { id } }: DatabaseProps): ReactNode {
  const log = useLog(id);
  const move = (count: number) => () => void moveBy(id, count).catch(notifyFailure);
  const { length } = log.done;
  return (
    <span className="edit-status" role="group" aria-label="Edits">
      <IconButton
        icon={Undo2}
        label="Undo"
        shortcut={shortcutText('Mod+Z')}
        disabled={length === 0}
        onClick={move(-1)}
      />
      <IconButton
        icon={Redo2}
        label="Redo"
        shortcut={shortcutText('Mod+Shift+Z')}
        disabled={log.undone.length === 0}
        onClick={move(1)}
      />
      <Button variant="quiet" data-unsaved={isUnsaved(log)} onClick={() => showPanel('changes')}>
        {length === 0
          ? 'No changes'
          : `${countOf(length, 'change')}, ${isUnsaved(log) ? 'not saved' : 'saved in a copy'}`}
      </Button>
    </span>
  );
}
