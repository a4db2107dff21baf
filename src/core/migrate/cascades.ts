import type { Table } from '../engine/catalog-types';
import type { Database } from '../engine/database';
import { openDraft } from '../engine/draft';
import type { Queryable } from '../engine/queryable';
import { refusalOf } from '../engine/sql-error';
import { foldName, quoteName } from '../engine/sql-text';
import { keywordOf, unquote } from '../engine/sql-tokens';
import { countOf } from '../plain-text';
import type { DiffFinding } from '../diff/diff-report';
import type { Plan } from '../frameworks/migration-plan';
import type { LoggedStatement } from './logged-connection';
import { sqlOf } from './plan';
import { runPlan, type RunSettings } from './run-plan';

interface Drop {
  table: string;
  file: string;
  line: number;
}

const ADVICE = 'PRAGMA foreign_keys does nothing inside a transaction, so turn them off before it begins';

function dropsIn(log: LoggedStatement[]): Drop[] {
  return log
    .filter(({ tokens }) => keywordOf(tokens[0]) === 'DROP' && keywordOf(tokens[1]) === 'TABLE')
    .map(({ tokens, place }) => ({ table: unquote(tokens.at(-1)!), ...place }));
}

const actsOnDelete = (table: Table | undefined): Table['foreignKeys'] =>
  table?.foreignKeys.filter(({ onDelete }) => onDelete === 'CASCADE' || onDelete.startsWith('SET')) ?? [];

/** The DROP TABLE whose implicit DELETE reaches this table, through however many others. */
function dropReaching(states: Database[], name: string, drops: Drop[]): Drop | undefined {
  const reached = new Set([foldName(name)]);
  for (const child of reached) {
    for (const { parentTable } of states.flatMap((db) => actsOnDelete(db.table(child)))) {
      const drop = drops.find(({ table }) => foldName(table) === foldName(parentTable));
      if (drop) return drop;
      reached.add(foldName(parentTable));
    }
  }
  return undefined;
}

/** Says why rows are gone, where foreign keys were on and a dropped table is the likely cause. */
export function explainCascade(before: Database, log: LoggedStatement[], finding: DiffFinding): DiffFinding {
  const table = before.table(finding.table ?? '');
  const isSetNull =
    finding.rule === 'became-null' && actsOnDelete(table).some(({ columns }) => columns.includes(finding.column!));
  const drop =
    table &&
    (finding.rule === 'rows-vanished' || isSetNull) &&
    dropReaching([before], table.name, dropsIn(log.filter(({ cascades }) => cascades)));
  if (!drop) return finding;
  const message = `${finding.message}. With foreign keys on, DROP TABLE ${drop.table} cascades into it`;
  return { ...finding, message, file: drop.file, line: drop.line };
}

/** Its rows, and then its references that an ON DELETE SET has not touched. */
function census(db: Queryable, table: Table): number[] {
  const intact = actsOnDelete(table).map(({ columns: [name] }) => {
    const { defaultValue = 'NULL' } = table.columns.find((column) => foldName(column.name) === foldName(name!)) ?? {};
    return `count(nullif(${quoteName(name!)}, ${defaultValue}))`;
  });
  let counts: number[] = [];
  refusalOf(
    () =>
      (counts = db
        .all(`SELECT ${['count(*)', ...intact].join(', ')} FROM main.${quoteName(table.name)}`)[0]!
        .map(Number)),
  );
  return counts;
}

/** Unless the framework keeps foreign keys off, runs the same again with them on, and reports what only then is lost. */
export async function latentCascades(
  before: Database,
  after: Database,
  plan: Plan,
  log: LoggedStatement[],
  settings: RunSettings,
): Promise<{ findings: DiffFinding[]; notes: string[] }> {
  const drops = dropsIn(log);
  const exposed = after.catalog.tables.flatMap((table) => {
    const drop = dropReaching([before, after], table.name, drops);
    return drop ? [{ table, drop }] : [];
  });
  if (settings.foreignKeys === 'on' || plan.foreignKeys === 'off' || exposed.length === 0)
    return { findings: [], notes: [] };
  const draft = await openDraft(before, sqlOf(plan));
  try {
    const { failure } = await runPlan(draft, plan, { ...settings, foreignKeys: 'on' });
    if (failure)
      return {
        findings: [],
        notes: [`With foreign keys on it would stop at ${failure.file}:${failure.line}: ${failure.message}.`],
      };
    const findings = exposed.flatMap(({ table, drop }): DiffFinding[] => {
      const withKeys = census(draft, table);
      const [deleted = 0, ...cleared] = census(after, table).map((count, at) => count - (withKeys[at] ?? count));
      const rows = deleted > 0 ? deleted : Math.max(0, ...cleared);
      const effect =
        deleted > 0 ? `delete ${countOf(rows, 'row')} of` : `clear the reference in ${countOf(rows, 'row')} of`;
      const message = `With foreign keys on, DROP TABLE ${drop.table} would cascade and ${effect} ${table.name}. ${ADVICE}`;
      const place = { file: drop.file, line: drop.line };
      return rows > 0
        ? [{ severity: 'warning', kind: 'migration', table: table.name, rule: 'cascade', message, ...place, rows }]
        : [];
    });
    return { findings, notes: [] };
  } finally {
    draft.close();
  }
}
