import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { countOf } from '../../core/plain-text';
import { hexLines } from '../../core/values/byte-text';
import { IconButton, LiveInput } from '../kit';

const PAGE_BYTES = 2048;
const LINE_BYTES = 8;

export function HexView({ bytes }: { bytes: Uint8Array }): ReactNode {
  const [from, setFrom] = useState(0);
  const go = (offset: number): void => {
    const within = Math.max(0, Math.min(offset, bytes.length - 1));
    if (!Number.isNaN(within)) setFrom(within - (within % LINE_BYTES));
  };
  return (
    <>
      <div key={from} className="scroll value-hex mono" role="group" aria-label="Bytes in hex" tabIndex={0}>
        {hexLines(bytes, from, from + PAGE_BYTES, LINE_BYTES).map(({ offset, hex, ascii }) => (
          <div key={offset}>
            <span className="muted">{offset}</span> {hex.padEnd(LINE_BYTES * 3)} <span className="muted">{ascii}</span>
          </div>
        ))}
      </div>
      <div className="value-foot muted">
        {countOf(bytes.length, 'byte')}
        <span className="spacer" />
        {bytes.length > PAGE_BYTES && (
          <>
            <LiveInput
              className="input mono"
              aria-label="Offset in hex"
              size={8}
              delay={600}
              value={from.toString(16)}
              onChange={(text) => go(parseInt(text, 16))}
            />
            <IconButton
              icon={ChevronLeft}
              label="Earlier bytes"
              disabled={from === 0}
              onClick={() => go(from - PAGE_BYTES)}
            />
            <IconButton
              icon={ChevronRight}
              label="Later bytes"
              disabled={from + PAGE_BYTES >= bytes.length}
              onClick={() => go(from + PAGE_BYTES)}
            />
          </>
        )}
      </div>
    </>
  );
}
