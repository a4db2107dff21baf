import type { ReactNode } from 'react';
import { sizeOf } from '../../core/files/limits';
import { countOf } from '../../core/plain-text';
import { Slot } from '../extensions/registry';
import type { DatabaseProps } from '../extensions/types';

export function StatusBar({ database }: DatabaseProps): ReactNode {
  const { pageCount, pageSize, wal, cipher } = database.storage;
  const facts = [
    database.schemas?.framework,
    cipher,
    wal && wal.commits > 0 && `${countOf(wal.commits, 'commit')} in the WAL`,
    sizeOf(pageCount * pageSize),
  ];
  return (
    <footer className="status-bar">
      <span className="spacer" />
      <Slot name="statusBar" props={{ database }} />
      {facts.map((fact) => fact && <span key={fact}>{fact}</span>)}
    </footer>
  );
}
