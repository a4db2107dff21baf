import type { Table } from '../../engine/catalog-types';
import type { Database } from '../../engine/database';
import { openDraft } from '../../engine/draft';
import { Random } from '../../random';
import { sqlReaching } from './fill';
import { type Aim, type GeneratedRow, only, withAncestors } from './generated-row';
import { Judge } from './judge';
import { RowMaker } from './row-maker';
import { schemasOf } from './survey/schemas';
import { termsIn } from './survey/statements';
import { Need, type Survey } from './survey/survey';
import { takeSurvey } from './survey/take-survey';
import { addTraits } from './traits/traits';
import { UnusualRows } from './traits/unusual-rows';
import { Values } from './values/values';

const FEW_ROWS = 2;
const ORDINARY_ROWS = 10;

function parentsFirst(survey: Survey): Table[] {
  const [seen, order] = [new Set<Table>(), [] as Table[]];
  const visit = (table: Table | undefined): void => {
    if (!table || seen.has(table) || !survey.needs.has(table)) return;
    seen.add(table);
    for (const { to } of survey.linksOf(table)) visit(to[0]?.table);
    for (const { listOf } of survey.fieldsOf(table)) visit(listOf?.table);
    order.push(table);
  };
  survey.db.catalog.tables.forEach(visit);
  return order;
}

function tablesFedByTriggers(db: Database): Set<Table | undefined> {
  const bodies = db.catalog.tables.flatMap(({ triggers }) => triggers.map(({ sql }) => termsIn(sql)));
  const names = bodies.flatMap((terms) => terms.filter((_, at) => terms[at - 1]?.word === 'INTO'));
  return new Set(names.map(({ name }) => db.table(name ?? '')));
}

/** Leaves out the rows that need one which was refused, and those that a trigger only allows beside unrelated rows. */
function selfSufficient(rows: GeneratedRow[], db: Database, judge: Judge): GeneratedRow[] {
  const isGuarded = ({ table }: GeneratedRow): boolean =>
    db.table(table)!.triggers.some(({ sql }) => /\bRAISE\b/i.test(sql));
  const passesAlone = (row: GeneratedRow): boolean => judge.allowsAlone(only(rows, [row]));
  const allowed = new Set(rows.filter((row) => !isGuarded(row) || passesAlone(row)));
  return rows.filter((row) => [...withAncestors([row])].every((member) => allowed.has(member)));
}

/** Rows for the tables that the statements reach. Any of them, with their ancestors, are a database that `db` allows. */
export async function generateRows(aim: Aim): Promise<GeneratedRow[]> {
  const schemas = await schemasOf(aim.db, []);
  const survey = await takeSurvey(aim, schemas);
  const tables = parentsFirst(survey);
  if (tables.length === 0) return [];
  const judge = new Judge(await openDraft(aim.db, sqlReaching(tables.map(({ name }) => ({ table: name })))), schemas);
  try {
    const values = new Values(new Random(aim.seed));
    const maker = new RowMaker(survey, values, judge, tablesFedByTriggers(aim.db));
    // A parent has as many rows as its children, so that each ordinary row has one child and no sibling.
    const counts = new Map(
      tables.map((table) => [table, survey.needs.get(table) === Need.Few ? FEW_ROWS : ORDINARY_ROWS]),
    );
    for (const table of tables.toReversed()) {
      for (const { to } of survey.linksOf(table))
        if (to[0] && counts.get(table) === ORDINARY_ROWS) counts.set(to[0].table, ORDINARY_ROWS);
    }
    for (const table of tables) {
      for (let tries = 0; tries < ORDINARY_ROWS && maker.ordinaryRows(table).length < counts.get(table)!; tries++)
        maker.make(table);
    }
    addTraits(new UnusualRows(survey, values, maker), tables);
    return selfSufficient(maker.rows, aim.db, judge);
  } finally {
    judge.close();
  }
}
