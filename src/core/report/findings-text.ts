import type { Finding, Unchecked } from '../finding';
import { countOf, oneLine } from '../plain-text';
import { byTable, placeText } from './finding-place';
import { someOf } from './shorten';

export type Tone = 'error' | 'warning' | 'good' | 'strong' | 'quiet';

/** Colours some text, where the output takes colour. */
export type Paint = (tone: Tone, text: string) => string;

export const unpainted: Paint = (_tone, text) => text;

/** How a front wants a report written. */
export interface View {
  paint: Paint;
  /** Nothing is summed up. */
  listsAll: boolean;
  /** The working folder, and by report the file that it is about, for a format that points at files. */
  folder?: string;
  paths?: ReadonlyMap<object, string>;
  /** A pull request knows a project's file by its path in the repository, of which the project may be one folder. */
  locate?(file: string): string;
}

export function findingLine(finding: Finding, paint = unpainted): string {
  const place = placeText(finding);
  const namesItsFile = finding.file !== undefined && finding.message.startsWith(finding.file);
  const words = oneLine(place === undefined || namesItsFile ? finding.message : `${place}: ${finding.message}`);
  return `${paint(finding.severity, finding.severity.padEnd(7))}  ${words}  ${paint('quiet', `[${oneLine(finding.rule)}]`)}`;
}

/** Under a heading for each table, each group after an empty line. */
export function* findingLines(findings: readonly Finding[], paint = unpainted): Generator<string> {
  for (const [table, group] of byTable(findings)) {
    yield '';
    if (table !== undefined) yield paint('strong', oneLine(table));
    for (const finding of group) yield `  ${findingLine(finding, paint)}`;
  }
}

/** What shares a reason is said once. */
export function uncheckedSentences(unchecked: readonly Unchecked[]): { places: string[]; reason: string }[] {
  const places = new Map<string, Set<string>>();
  for (const { table, column, reason } of unchecked) {
    const named = places.get(reason) ?? new Set();
    if (table !== undefined) named.add(column === undefined ? table : `${table}.${column}`);
    places.set(reason, named);
  }
  return [...places].map(([reason, named]) => ({ places: [...named], reason }));
}

export function uncheckedTexts(unchecked: readonly Unchecked[], listsAll: boolean): string[] {
  return uncheckedSentences(unchecked).map(({ places, reason }) =>
    places.length > 0 ? `${listsAll ? places.join(', ') : someOf(places)}: ${reason}` : reason,
  );
}

export function* uncheckedLines(
  unchecked: readonly Unchecked[],
  view: View = { paint: unpainted, listsAll: true },
): Generator<string> {
  if (unchecked.length > 0) yield* ['', view.paint('strong', 'Not checked')];
  for (const text of uncheckedTexts(unchecked, view.listsAll)) yield `  ${oneLine(text)}`;
}

/** `2 errors, no warnings`. */
export function tallyText(errors: number, warnings: number): string {
  const tally = (count: number, noun: string): string => (count === 0 ? `no ${noun}s` : countOf(count, noun));
  return `${tally(errors, 'error')}, ${tally(warnings, 'warning')}`;
}
