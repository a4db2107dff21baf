import { type FormEvent, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../core/errors';

interface Submission {
  busy: boolean;
  /** Why the last attempt was refused. The form stays open, with what was typed. */
  refusal?: string;
  onSubmit(event: FormEvent): void;
}

/** Closing the form cancels its work, which an endless trigger or expression would never end. */
export function useSubmit(act: (signal: AbortSignal) => Promise<void>): Submission {
  const [state, setState] = useState<Omit<Submission, 'onSubmit'>>({ busy: false });
  const attempt = useRef<AbortController>(undefined);
  useEffect(() => () => attempt.current?.abort(), []);
  return {
    ...state,
    onSubmit(event) {
      event.preventDefault();
      if (state.busy) return;
      setState({ busy: true });
      attempt.current = new AbortController();
      act(attempt.current.signal).catch((error: unknown) => setState({ busy: false, refusal: messageOf(error) }));
    },
  };
}
