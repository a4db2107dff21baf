// A ladder may make a table in today's shape, and spare those who get it the rungs that lead there. Replaying it then
// builds an old version that already has what the next rung adds, as no release did.
import type { Database } from '../../engine/database';
import { openDraft } from '../../engine/draft';
import { refusalOf } from '../../engine/sql-error';
import { quoteName } from '../../engine/sql-text';
import { keywordOf } from '../../engine/sql-tokens';
import type { Plan } from '../../frameworks/migration-plan';
import type { Run } from '../run-plan';
import type { Upgrader } from './upgrader';

function undoing({ log }: Run): string | undefined {
  const { tokens = [], refusal } = log.findLast((statement) => statement.refusal) ?? {};
  const [, column] = /^duplicate column name: (.*)$/s.exec(refusal?.message ?? '') ?? [];
  const [, type, name] = /^(table|index|view|trigger) (.*) already exists$/s.exec(refusal?.message ?? '') ?? [];
  if (column === undefined) return type && `DROP ${type} ${/^\W/.test(name!) ? name : quoteName(name!)}`;
  const table = tokens[tokens.findIndex((token) => keywordOf(token) === 'ADD') - 1]!;
  return `ALTER TABLE ${table.text} DROP COLUMN ${quoteName(column)}`;
}

async function edited(db: Database, sql: string): Promise<Database | undefined> {
  const draft = await openDraft(db, sql);
  try {
    return refusalOf(() => draft.exec(sql)) ? undefined : await db.withEdits(draft.edits());
  } finally {
    draft.close();
  }
}

/** Without what the plan adds. Undefined where it fails even then. The caller closes it. */
export async function oldShape(upgrader: Upgrader, db: Database, plan: Plan): Promise<Database | undefined> {
  const tried = new Set<string>();
  for (let state: Database | undefined = await db.copy(); state;) {
    const [run, result]: [Run, Database] = await upgrader.apply(state, plan);
    result.close();
    if (!run.failure) return state;
    const [before, sql]: [Database, string | undefined] = [state, undoing(run)];
    state = sql === undefined || tried.size === tried.add(sql).size ? undefined : await edited(before, sql);
    before.close();
  }
  return undefined;
}
