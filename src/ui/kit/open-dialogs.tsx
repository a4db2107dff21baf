import { Fragment, type ReactNode, Suspense } from 'react';
import { create } from 'zustand';

const useDialogs = create<{ open: { id: number; node: ReactNode }[] }>(() => ({ open: [] }));
let lastId = 0;

/** Shows a dialog that outlives whatever asked for it, such as a menu item. */
export function openDialog(render: (close: () => void) => ReactNode): void {
  const id = ++lastId;
  const close = (): void => useDialogs.setState(({ open }) => ({ open: open.filter((dialog) => dialog.id !== id) }));
  useDialogs.setState(({ open }) => ({ open: [...open, { id, node: render(close) }] }));
}

export function Dialogs(): ReactNode {
  const open = useDialogs((state) => state.open);
  return open.map(({ id, node }) => (
    <Fragment key={id}>
      <Suspense>{node}</Suspense>
    </Fragment>
  ));
}
