import type { ReactNode } from 'react';

/** A message from the core, which puts commands between backticks. Only for those that quote no stored value. */
export function Message({ text }: { text: string }): ReactNode {
  return text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part));
}
