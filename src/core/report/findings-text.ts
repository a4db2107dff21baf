import type { Finding, Unchecked } from '../finding';
import { countOf, oneLine } from '../plain-text';
import { byTable, placeText } from './finding-place';

export type Tone = 'error' | 'warning' | 'good' | 'strong' | 'quiet';

/** Colours some text, where the output takes colour. */
export type Paint = (tone: Tone, text: string) => string;

export const unpainted: Paint = (_tone, text) => text;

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

export function* uncheckedLines(unchecked: readonly Unchecked[], paint = unpainted): Generator<string> {
  if (unchecked.length > 0) yield* ['', paint('strong', 'Not checked')];
  for (const { places, reason } of uncheckedSentences(unchecked)) {
    yield `  ${oneLine(places.length > 0 ? `${places.join(', ')}: ${reason}` : reason)}`;
  }
}

/** `2 errors, no warnings`. */
export function tallyText(errors: number, warnings: number): string {
  const tally = (count: number, noun: string): string => (count === 0 ? `no ${noun}s` : countOf(count, noun));
  return `${tally(errors, 'error')}, ${tally(warnings, 'warning')}`;
}
