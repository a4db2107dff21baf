import { type DragEvent, type ReactNode, useState } from 'react';
import type { DatabaseProps } from '../extensions/types';
import { notifyFailure, Tabs } from '../kit';
import { droppedFiles } from '../shell/dropped-files';
import './compare.css';
import { DiffView } from './diff-view';
import { RehearseView } from './rehearse-view';
import { changeSetup, type Setup, useSetup } from './store';
import { takeFiles } from './take-files';

const MODES: { id: Setup['mode']; title: string }[] = [
  { id: 'diff', title: 'Before and after' },
  { id: 'rehearse', title: 'Rehearse migrations' },
];

export default function ComparePanel({ database }: DatabaseProps): ReactNode {
  const setup = useSetup(database.id);
  const [isOver, setOver] = useState(false);
  const claim = (event: DragEvent, over: boolean): boolean => {
    if (!event.dataTransfer.types.includes('Files')) return false;
    event.preventDefault();
    setOver(over);
    return true;
  };
  const drop = (event: DragEvent): void => {
    if (!claim(event, false)) return;
    droppedFiles(event.dataTransfer)
      .then((inputs) => takeFiles(database, inputs))
      .catch(notifyFailure);
  };

  return (
    <div
      className="stack compare"
      data-over={isOver || undefined}
      onDragOver={(event) => claim(event, true)}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <Tabs
        label="What to compare"
        tabs={MODES}
        value={setup.mode}
        onChange={(mode) => changeSetup(database.id, { mode, allowLoss: [] })}
      >
        {setup.mode === 'diff' ? (
          <DiffView database={database} setup={setup} />
        ) : (
          <RehearseView database={database} setup={setup} />
        )}
      </Tabs>
    </div>
  );
}
