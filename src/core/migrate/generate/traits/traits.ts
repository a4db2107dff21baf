import type { Table } from '../../../engine/catalog-types';
import type { GeneratedRow } from '../generated-row';
import { Need } from '../survey/survey';
import {
  type Case,
  cellsOf,
  columnCases,
  conditionCases,
  equalCases,
  firstKeyCases,
  pairCases,
  textCases,
} from './cases';
import { addClash, addDuplicates, addJointDuplicates, addPartialDuplicates } from './duplicates';
import { edgeCases } from './edge-cases';
import { addChildless, addFamilies } from './families';
import type { UnusualRows } from './unusual-rows';
import { listed } from './wording';

/** Past this many rows, the less telling cases are left out. */
const MAX_ROWS = 500;
const MAX_LIMIT = 1000;

const clausesOf = (settings: Case): string => listed([...new Set(settings.map(({ clause }) => clause))]);

function addCase(rows: UnusualRows, tables: Table[], settings: Case): void {
  const { survey, maker } = rows;
  const beside: GeneratedRow[] = [];
  for (const table of rows.isNew(clausesOf(settings)) ? tables : []) {
    const own = settings.filter(({ field }) => field.table === table);
    const [pinned, trait] = [cellsOf(own), clausesOf(own)];
    const row = own.length > 0 && maker.make(table, { pinned, trait, beside: [...beside] });
    if (!row) continue;
    beside.push(row);
    // A row that a condition picks out may be deleted or replaced, which reaches all its children.
    const isPicked = own.some(({ field }) => field.isExamined);
    rows.addChildren(table, row, ({ isJoined, isDeclared }) => isJoined || (isPicked && isDeclared));
    const isKey = survey.keys.some(({ fields }) => fields.every((field) => pinned.has(field)));
    for (const link of isPicked && !isKey && own.length === settings.length ? survey.links : [])
      if (link.isJoined && link.to[0]?.table === table) addChildless(rows, link, pinned, trait);
  }
}

/** Each refers to the one before and the first to the last, so that they come and go together. */
function addCrowd(rows: UnusualRows, table: Table, limit: number): void {
  const trait = `${table.name} has more than ${limit} rows`;
  if (limit < rows.maker.ordinaryRows(table).length || limit > MAX_LIMIT || !rows.isNew(trait)) return;
  const crowd = Array.from({ length: limit + 1 }, () => rows.maker.make(table, { trait }) ?? []).flat();
  crowd.forEach((row, at) => row.parents.push(crowd.at(at - 1)!));
}

/** Adds rows that differ from ordinary ones in one respect each. Of two that show a fault, the earlier is blamed. */
export function addTraits(rows: UnusualRows, parentsFirst: Table[]): void {
  const { survey, values, maker } = rows;
  const aimed = parentsFirst.filter((table) => survey.needs.get(table) === Need.Traits);
  const named = aimed.map((table) => survey.fieldsOf(table).filter(({ isNamed }) => isNamed));
  for (const key of survey.keys) if (aimed.includes(key.fields[0]!.table)) addDuplicates(rows, key);
  for (const link of survey.links) {
    const sides = [link.from[0]!.table, link.to[0]?.table];
    if (sides.every((it) => parentsFirst.includes(it!)) && sides.some((it) => aimed.includes(it!)))
      addFamilies(rows, link);
  }
  for (const fields of survey.jointKeys) addJointDuplicates(rows, fields);
  for (const table of aimed) addPartialDuplicates(rows, table);
  for (const pair of survey.mergedKeys) addClash(rows, pair);
  const cases = [
    ...named.flatMap(columnCases),
    ...conditionCases(survey, values),
    ...equalCases(survey, values),
    ...named.flatMap((fields) => edgeCases(fields, values)),
    ...firstKeyCases(survey, aimed),
  ];
  for (const each of cases) if (maker.rows.length < 2 * MAX_ROWS) addCase(rows, parentsFirst, each);
  for (const each of [...aimed.flatMap((table) => textCases(survey, values, table)), ...named.flatMap(pairCases)])
    if (maker.rows.length < MAX_ROWS) addCase(rows, parentsFirst, each);
  for (const [table, limit] of survey.limits) addCrowd(rows, table, limit);
}
