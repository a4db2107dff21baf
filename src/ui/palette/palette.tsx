import { Command } from 'cmdk';
import { ChevronRight } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import { notifyFailure, shortcutText } from '../kit';
import { allEntries, type Entry, matching } from './entries';
import './palette.css';

function OpenPalette({ onClose }: { onClose(): void }): ReactNode {
  const [opener] = useState(() => document.activeElement);
  const [entries] = useState(allEntries);
  const [typed, setTyped] = useState('');
  const shown = useMemo(() => matching(entries, typed), [entries, typed]);
  const chosen = useRef<Entry>(undefined);

  // The command runs once the focus is back, so that it can move the focus itself.
  const finish = (event: Event): void => {
    event.preventDefault();
    if (opener instanceof HTMLElement) opener.focus();
    (async () => chosen.current?.run())().catch(notifyFailure);
  };
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="dialog-scrim" />
        <Dialog.Content className="dialog palette" aria-describedby={undefined} onCloseAutoFocus={finish}>
          <Dialog.Title className="visually-hidden">Command palette</Dialog.Title>
          <Command label="Table, column or command" shouldFilter={false} vimBindings={false} loop>
            <Command.Input
              placeholder="Go to a table or a column, or run a command"
              value={typed}
              onValueChange={setTyped}
            />
            <Command.List label="Matches">
              {shown.map((entry) => {
                const { id, title, group, shortcut, icon: Icon = ChevronRight } = entry;
                const choose = (): void => {
                  chosen.current = entry;
                  onClose();
                };
                return (
                  <Command.Item key={id} value={id} onSelect={choose}>
                    <Icon className="muted" />
                    <span className="truncate">{title}</span> <span className="muted spacer">{group}</span>{' '}
                    {shortcut && <kbd>{shortcutText(shortcut)}</kbd>}
                  </Command.Item>
                );
              })}
            </Command.List>
            {shown.length === 0 && <p role="status">No command matches that.</p>}
          </Command>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

export default function Palette({ isOpen, onClose }: { isOpen: boolean; onClose(): void }): ReactNode {
  return isOpen && <OpenPalette onClose={onClose} />;
}
