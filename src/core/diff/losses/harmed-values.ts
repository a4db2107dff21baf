// Words the values that changed in place and are found nowhere.
import { showCell, showChange } from '../../check/sqlite/wording';
import type { Cell } from '../../engine/cell';
import { rowIdentity } from '../../engine/row-identity';
import { countOf } from '../../plain-text';
import { AffectedRows } from '../affected-rows';
import type { DiffFinding } from '../diff-report';
import { documentOf, pathChanges } from '../rows/documents';
import { columnAt } from '../rows/table-pair';
import { ColumnSurvey, type Overwriting } from './column-survey';
import type { Migration } from './migration';
import type { ChangedTable, Source } from './sources';

interface Harm {
  rule: string;
  isError: boolean;
  what: string;
}

interface HarmedColumn {
  source: Source;
  survey: ColumnSurvey;
  overwriting?: Overwriting;
  tallies: Map<string, Harm & { rows: AffectedRows }>;
}

function harmTo(
  { source, survey, overwriting }: HarmedColumn,
  was: Cell,
  is: Cell,
  isMigrated: boolean,
): Harm | undefined {
  if (was === '' && is === null) return { rule: 'became-null', isError: false, what: 'went from empty text to NULL' };
  const harm = survey.harmIn(was, is);
  if (harm === 'became-null') return { rule: harm, isError: true, what: 'became NULL' };
  if (harm || (isMigrated && survey.isRounded)) return { rule: 'cut-short', isError: true, what: 'was cut short' };
  if (overwriting && (isMigrated || overwriting.constant !== null)) {
    const value = overwriting.constant === null ? 'its default' : showCell(overwriting.constant);
    return {
      rule: 'overwritten',
      isError: overwriting.isReset,
      what: `is ${value} throughout, which replaced another value`,
    };
  }
  if (!isMigrated) return undefined;
  if (source.hasParent) return { rule: 'parent-changed', isError: false, what: 'no longer refers to the same row' };
  return { rule: 'rewritten', isError: false, what: 'was changed, by no known rule that can be undone,' };
}

/** Two long documents look alike when shortened, so a path is shown whose value is gone. */
function instanceOf(was: Cell, is: Cell): string {
  if (is === null) return showCell(was);
  const [earlier, later] = [documentOf(was), documentOf(is)];
  const changes = earlier && later ? [...pathChanges(earlier, later)] : [];
  const arrived = new Set(changes.map(({ after }) => after));
  const left = changes.filter(({ before }) => before !== undefined);
  const change = left.find(({ before }) => !arrived.has(before)) ?? left[0];
  if (change)
    return `${showCell(was)} ${change.after === undefined ? 'lost' : 'changed at'} ${showCell(change.pointer)}`;
  const shown = showChange(was, is);
  return `${shown.was} → ${shown.is}`;
}

export function harmedValues({ lineage, sources }: ChangedTable, { isMigrated, notes }: Migration): DiffFinding[] {
  const { after: side } = lineage.diff.pair;
  const table = side.table.name;
  const columns: HarmedColumn[] = [];
  for (const source of sources.filter(({ after }) => after !== undefined)) {
    const { kept, blank, doubtful, lost } = source.account;
    // Zeros cannot be followed. They are lost unless the other values were moved.
    if (kept.size === 0) lost.addAll(blank);
    else
      notes.push(`${countOf(kept.size, 'value')} of ${table}.${columnAt(side, source.after!).name} moved elsewhere.`);
    if (lost.size + doubtful.size > 0) columns.push({ source, survey: new ColumnSurvey(), tallies: new Map() });
  }
  if (columns.length === 0) return [];
  for (const [before, after] of lineage.changedPairs()) {
    for (const { source, survey } of columns) survey.see(before.cell(source.before), after.cell(source.after!));
  }
  for (const column of columns) column.overwriting = column.survey.overwriting(lineage, column.source);

  for (const [before, after] of lineage.changedPairs()) {
    for (const column of columns) {
      const { source, tallies } = column;
      const isLost = source.account.lost.has(before.position);
      if (!isLost && !(isMigrated && source.account.doubtful.has(before.position))) continue;
      const [was, is] = [before.cell(source.before), after.cell(source.after!)];
      const harm = harmTo(column, was, is, isMigrated);
      if (!harm) continue;
      const isError = harm.isError && isLost && !source.isSurrogate;
      const name = `${isError} ${harm.what}`;
      if (!tallies.has(name)) tallies.set(name, { ...harm, isError, rows: new AffectedRows() });
      const { rows } = tallies.get(name)!;
      if (rows.wantsExample)
        rows.add(rowIdentity(side.table, after), was === '' && is === null ? '' : instanceOf(was, is));
      else rows.add(undefined);
    }
  }
  return columns.flatMap(({ source, tallies }) => {
    const column = columnAt(side, source.after!).name;
    return [...tallies.values()].flatMap(({ rule, isError, what, rows }) => {
      const instance =
        rule === 'rewritten' && rows.rows > 1 && source.breach ? instanceOf(...source.breach) : rows.instance;
      const example = instance ? `${rows.rows === 1 ? ':' : ', such as'} ${instance}` : '';
      const message = `${column} ${what} in ${countOf(rows.rows, 'row')}${example}`;
      return rows.findings({ severity: isError ? 'error' : 'warning', kind: 'loss', table, column, rule, message });
    });
  });
}
