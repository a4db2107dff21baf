import type { ReactNode } from 'react';
import { CodeBlock } from '../kit';
import './devices.css';

const PULL = 'rowlens pull android com.example.app --out pulled\nrowlens pull ios com.example.app --out pulled';

export default function CommandsToRun(): ReactNode {
  return (
    <div className="scroll">
      <div className="document devices-commands">
        <section>
          <h2>Open a database straight from a device</h2>
          <p className="muted">
            A page cannot reach a phone by itself. Run this and use the address that it prints: this panel then lists
            your devices and their apps, and can follow an app as it writes.
          </p>
          <CodeBlock label="the open command">rowlens open</CodeBlock>
        </section>
        <section>
          <h2>Or copy the files, and drop the folder here</h2>
          <p className="muted">Each database comes whole, with its -wal. Android needs adb, and iOS needs Xcode.</p>
          <CodeBlock label="the pull commands">{PULL}</CodeBlock>
        </section>
      </div>
    </div>
  );
}
