import { type ReactNode, useState } from 'react';
import { countOf, groupDigits } from '../../core/plain-text';
import { Button } from '../kit';

/** Laying out more than this at once stalls the page. */
const STEP = 50_000;

export function TextView({ label, text }: { label: string; text: string }): ReactNode {
  const [shown, setShown] = useState(STEP);
  return (
    <div className="scroll value-text" role="group" aria-label={label} tabIndex={0}>
      {text === '' ? <p className="muted">The empty string</p> : <pre>{text.slice(0, shown)}</pre>}
      {text.length > shown && (
        <p className="value-more muted">
          <Button onClick={() => setShown(shown + STEP)}>Show more</Button>
          {groupDigits(shown)} of {countOf(text.length, 'character')}
        </p>
      )}
    </div>
  );
}
