import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './button';
import { copyText } from './transfer';

export function CodeBlock({ label, children }: { label: string; children: string }): ReactNode {
  return (
    <div className="code-block">
      <pre role="group" aria-label={label} tabIndex={0}>
        {children}
      </pre>
      <IconButton icon={Copy} label={`Copy ${label}`} onClick={() => copyText(children)} />
    </div>
  );
}
