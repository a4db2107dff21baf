// eslint-disable-next-line no-control-regex
const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Makes text from a database safe on one line of a terminal, where control characters would act as commands. */
export function oneLine(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => NAMED[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** With one full stop at its end, which SQLite's messages lack and ours have. */
export function sentence(text: string): string {
  return text.endsWith('.') ? text : `${text}.`;
}

/** `1 row`, `1,200 rows`. */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${groupDigits(count)} ${count === 1 ? noun : plural}`;
}

export function groupDigits(count: number): string {
  // Intl takes longer to start than a small check takes to run.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
