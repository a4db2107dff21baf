import type { Table } from '../../../engine/catalog-types';
import { contentOf } from '../../../engine/ddl';
import { isSqliteName } from '../../../engine/sql-text';
import { isFrameworkTable } from '../../../frameworks/manifests';
import type { BoundSchema } from '../../../schema/source';
import { stringifyExactJson } from '../../../values/json';
import type { Aim } from '../generated-row';
import { isKeptByTriggers } from '../search-indexes';
import { holdsRows } from '../stored-rows';
import { obey } from './conditions';
import { settle } from './guess';
import { addDeclaredLinks, addJoins, addNamedLinks, addReferences } from './links';
import { readOldRules } from './old-rules';
import { type Schemas, schemasOf } from './schemas';
import { StatementReader } from './statements';
import { Need, Survey } from './survey';
import { termsOf } from './terms';

/** The children of a table can be harmed through it, and a search index is filled through its content. */
function addDependents(survey: Survey): void {
  for (const [table, need] of survey.needs) {
    if (need === Need.Few) continue;
    survey.need(survey.db.table(contentOf(table) ?? ''), Need.Ordinary);
    for (const { from, to, isDeclared } of survey.links) {
      if (isDeclared && to[0]?.table === table) survey.need(from[0]!.table, Need.Ordinary);
    }
  }
}

/** Rows that a step leaves alone may break a schema that it stores for them. */
function addRedescribed(survey: Survey, before: Schemas, after: Schemas): void {
  const textOf = ({ table, column, schema }: BoundSchema): string =>
    stringifyExactJson([table, column ?? null, schema]);
  const known = new Set(before.set.schemas.map(textOf));
  for (const bound of after.set.schemas)
    if (!known.has(textOf(bound))) survey.need(survey.db.table(bound.table), Need.Ordinary);
}

/** `own` are the schemas that the old version holds. Those of the project describe the newest, and are only hints. */
export async function takeSurvey({ db, statements, later, schemaFiles }: Aim, own: Schemas): Promise<Survey> {
  const survey = new Survey(db);
  const newest = await schemasOf(later.at(-1) ?? db, schemaFiles);
  const reader = new StatementReader(survey);
  addDeclaredLinks(survey);
  for (const { tokens } of statements) reader.read(termsOf(tokens));
  addJoins(survey, reader.joins, true);
  later.forEach((version, at) => reader.readLater(version, at === 0));
  addReferences(survey, [...own.set.references, ...newest.set.references]);
  if (later[0]) addRedescribed(survey, own, await schemasOf(later[0], []));
  addDependents(survey);

  const bookkeeping = own.set.bookkeeping.map((name) => db.table(name));
  const triggers = db.catalog.tables.flatMap((table) => table.triggers);
  const takesRows = (table: Table): boolean =>
    holdsRows(table) &&
    !(isSqliteName(table.name) || isFrameworkTable(table.name) || bookkeeping.includes(table)) &&
    !(table.kind === 'virtual' && isKeptByTriggers(table.name, triggers));
  for (const table of survey.needs.keys()) {
    readOldRules(survey, table);
    if (survey.needs.get(table) === Need.Traits) addNamedLinks(survey, table);
    for (const { to } of survey.linksOf(table)) survey.need(to[0]?.table, Need.Few);
  }
  for (const table of survey.needs.keys()) {
    if (!takesRows(table)) survey.needs.delete(table);
    else for (const schemas of [own, newest]) schemas.describe(survey, table);
  }
  survey.newChecks.forEach(obey);
  for (const table of survey.needs.keys()) survey.fieldsOf(table).forEach(settle);
  return survey;
}
