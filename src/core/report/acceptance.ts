import type { Acceptance, AcceptedEntry } from '../accepted/entry';
import { countOf, groupDigits } from '../plain-text';
import { someOf } from './shorten';

/** `rows-vanished in users.email at 2.sql`. */
function entryText({ rule, table, column, step, from, to, database }: AcceptedEntry): string {
  const place = [table, column].filter((name) => name !== undefined).join('.');
  const at = from === undefined ? step : `${from} → ${to}`;
  return rule + (place && ` in ${place}`) + (at ? ` at ${at}` : '') + (database ? ` of ${database}` : '');
}

/** For the end of a verdict. */
export function acceptedTally(acceptance: Acceptance | undefined): string {
  return acceptance?.count ? `; ${groupDigits(acceptance.count)} accepted` : '';
}

export function acceptanceRemarks(acceptance: Acceptance | undefined): string[] {
  const { exceeded = [], stale = [] } = acceptance ?? {};
  const sizeText = ({ rows, findings = 0 }: Pick<AcceptedEntry, 'rows' | 'findings'>): string =>
    rows === undefined ? countOf(findings, 'finding') : countOf(rows, 'row');
  const remarks = exceeded.map((excess) =>
    excess.checksum !== undefined
      ? `${entryText(excess.entry)} was accepted for other statements. If it is still intended, accept it again.`
      : `${entryText(excess.entry)} was accepted for ${sizeText(excess.entry)}, and now has ${sizeText(excess)}.`,
  );
  if (stale.length === 0) return remarks;
  const subject = countOf(stale.length, 'accepted entry no longer matches', 'accepted entries no longer match');
  return [...remarks, `${subject} anything: ${someOf(stale.map(entryText))}.`];
}
