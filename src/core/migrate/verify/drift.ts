// How an upgraded database differs from a fresh install of the same version.
import type { Database } from '../../engine/database';
import { foldName, quoteName } from '../../engine/sql-text';
import type { Finding } from '../../finding';
import { collectSchemas } from '../../frameworks/collect-schemas';
import { isFrameworkTable } from '../../frameworks/manifests';
import type { DeclaredDatabase } from '../../frameworks/project';
import { compareStructures } from '../../schema/structure/compare';
import { definitionOf, structureOf } from '../../schema/structure/from-catalog';
import type { Structure } from '../../schema/structure/structure';
import type { Rule, Tolerances } from '../../schema/structure/tolerances';

/** With these, the app's statements still run and find the same rows. */
const HARMLESS: Rule[] = [
  ...(['extra-table', 'extra-column', 'extra-index', 'extra-view', 'extra-trigger'] as const),
  ...(['extra-foreign-key', 'renamed-index', 'renamed-view', 'renamed-trigger'] as const),
  ...(['column-default', 'primary-key-order', 'unique-form', 'table-option'] as const),
];
/** A framework that lets the app start with one of these does not make it harmless. */
const NEVER_HARMLESS = /^(missing-|changed-|extra-(check|index))/;
const TOLERANCES: Omit<Tolerances, 'expectedBy'> = {
  types: 'affinity',
  rules: Object.fromEntries(HARMLESS.map((rule) => [rule, 'warning'])),
};

const structures = new WeakMap<Database, Structure>();

export function structureFor(db: Database): Structure {
  if (!structures.has(db)) structures.set(db, structureOf(db));
  return structures.get(db)!;
}

/** The same for one difference, whoever expects otherwise. */
export const driftKey = ({ rule, table, message }: Finding): string =>
  JSON.stringify([table, rule, message.replace(/(, which|, but|\bthat) .{1,40}? (expects|does not expect)/, '')]);

/** Only tables that are written differently are compared. */
function compare(fresh: Database, db: Database, expectedBy = 'a fresh install'): Finding[] {
  const isAlike = (name: string): boolean => {
    const [wanted, found] = [fresh.table(name), db.table(name)];
    return wanted !== undefined && found !== undefined && definitionOf(wanted) === definitionOf(found);
  };
  const [expected, actual] = [fresh, db].map(structureFor).map((structure) => ({
    ...structure,
    tables: structure.tables.filter(({ name }) => !isAlike(name)),
  }));
  return compareStructures(expected!, actual!, { ...TOLERANCES, expectedBy }).findings.filter(
    ({ table }) => !isFrameworkTable(table!),
  );
}

function weighed(finding: Finding, all: Finding[], fresh: Database, db: Database): Finding[] {
  const { rule, table, column, message: said } = finding;
  if (rule === 'extra-check' && all.some((other) => other.rule === 'missing-check' && other.table === table))
    return [{ ...finding, severity: 'error', message: `${said}. If it means the same as another, write both alike` }];
  if (rule === 'extra-check' || (rule === 'extra-index' && said.startsWith(`${table} has UNIQUE `)))
    return [{ ...finding, severity: 'error', message: `${said}. It refuses rows that a fresh install takes` }];
  if (rule !== 'column-default' && rule !== 'extra-column') return [finding];
  const [wanted, found] = [fresh, db].map((state) =>
    state.table(table!)?.columns.find(({ name }) => foldName(name) === foldName(column!)),
  );
  // SQLite adds no NOT NULL column without a default, so upgrades have many that a fresh install lacks.
  if (rule === 'column-default' && wanted?.defaultValue === undefined) return [];
  if (!found?.notNull || found.defaultValue !== undefined || found.generated || found.keyPosition > 0) return [finding];
  const message = `${finding.message}. It is NOT NULL without a default, so an INSERT that leaves it out fails`;
  return [{ ...finding, severity: 'error', message }];
}

const areAlike = (a: Finding, b: Finding): boolean =>
  a.rule === b.rule && a.table === b.table && (a.column ?? b.column) === (b.column ?? a.column);

/** What the framework itself says goes first, since it decides whether the app starts. */
export async function driftOf(declared: DeclaredDatabase, db: Database, fresh?: Database): Promise<Finding[]> {
  const { findings } = await collectSchemas(db, declared.schemaFiles);
  const said = findings.filter(({ kind, table }) => kind === 'drift' && table !== undefined);
  const own = fresh ? compare(fresh, db).flatMap((finding, _, all) => weighed(finding, all, fresh, db)) : [];
  const grave = own.filter(({ severity, rule }) => severity === 'error' && NEVER_HARMLESS.test(rule));
  const kept = said.filter((it) => it.severity === 'error' || !grave.some((finding) => areAlike(it, finding)));
  return [...kept, ...own.filter((finding) => !kept.some((it) => areAlike(it, finding)))];
}

export const missingFrom = (db: Database, other: Database, expectedBy?: string): Finding[] =>
  compare(other, db, expectedBy).filter(({ rule }) => rule.startsWith('missing-'));

/** The keys of what an install's own code adds to the export. Nothing tells whether older installs had it. */
export function unexported(install: Database, snapshot: Database): Set<string> {
  const missing = compare(install, snapshot).filter(({ rule }) => /^missing-(index|trigger|view|table)$/.test(rule));
  return new Set(missing.map(driftKey));
}

/** Everything, however harmless, that sets a database apart from another of its version, with the table of each. */
export function quirksOf(db: Database, other: Database): Map<string, string> {
  const quirks = new Map(compare(other, db).map((finding) => [driftKey(finding), foldName(finding.table!)]));
  for (const { name, kind } of db.catalog.tables) {
    if (kind !== 'table' || !other.table(name) || isFrameworkTable(name)) continue;
    const differs = (read: (state: Database) => unknown): boolean => read(db) !== read(other);
    const orderIn = (state: Database): string =>
      foldName(
        state
          .table(name)!
          .columns.map((it) => it.name)
          .join(),
      );
    if (differs(orderIn)) quirks.set(`order ${name}`, foldName(name));
    if (differs((state) => state.value(`SELECT count(*) FROM ${quoteName(name)}`)))
      quirks.set(`rows ${name}`, foldName(name));
  }
  return quirks;
}
