import { type DependencyList, useEffect, useMemo, useState } from 'react';

export interface Task<Value> {
  value?: Value;
  error?: unknown;
  loading: boolean;
  /** The last value of an earlier run, for showing while this one loads. */
  previous?: Value;
  retry(): void;
}

/** Runs `work` whenever `inputs` change. Its signal aborts when they change again, or the component goes. */
export function useTask<Value>(work: (signal: AbortSignal) => Promise<Value>, inputs: DependencyList): Task<Value> {
  const [attempt, setAttempt] = useState(0);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the caller lists what `work` depends on
  const run = useMemo(() => ({ work }), [...inputs, attempt]);
  const [outcome, setOutcome] = useState<{ run: object; value?: Value; error?: unknown }>();

  useEffect(() => {
    const controller = new AbortController();
    const settle = (result: { value?: Value; error?: unknown }): void => {
      if (!controller.signal.aborted) setOutcome({ run, ...result });
    };
    run.work(controller.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error }),
    );
    return () => controller.abort();
  }, [run]);

  const retry = (): void => setAttempt(attempt + 1);
  if (outcome?.run !== run) return { loading: true, previous: outcome?.value, retry };
  return { loading: false, value: outcome.value, error: outcome.error, retry };
}
