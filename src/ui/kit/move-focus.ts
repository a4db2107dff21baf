import type { KeyboardEvent } from 'react';

/** A key handler for a list: the up and down arrows move between the descendants that match `selector`. */
export function moveFocus(selector: string): (event: KeyboardEvent<HTMLElement>) => void {
  return (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    const items = [...event.currentTarget.querySelectorAll<HTMLElement>(selector)];
    const position = items.indexOf(event.target as HTMLElement);
    if (position < 0) return;
    event.preventDefault();
    items[position + step]?.focus();
  };
}
