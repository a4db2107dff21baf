import type { ReactNode } from 'react';
import { Slot } from '../extensions/registry';
import { Dialogs, Toasts } from '../kit';
import { DropTarget } from './drop-target';
import { useShortcuts } from './use-shortcuts';
import { Workspace } from './workspace';

export function App(): ReactNode {
  useShortcuts();
  return (
    <>
      <Workspace />
      <DropTarget />
      <Slot name="app" props={{}} />
      <Dialogs />
      <Toasts />
    </>
  );
}
