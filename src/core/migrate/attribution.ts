// Findings come from comparing two states. This finds the statement between them that caused each.
import type { DiffFinding } from '../diff/diff-report';
import type { Database } from '../engine/database';
import { foldName } from '../engine/sql-text';
import { namesIn, tokenize } from '../engine/sql-tokens';
import { type Action, type Effect, effectsOf, tablesFeeding, WRITES } from './effects';
import type { LoggedStatement } from './logged-connection';

const MISSING_COLUMN = /(?:no such column: (?:\w+\.)?|has no column named )(.+)$/;

/** For a kind of finding, the actions that can cause it, the likeliest first. */
const CAUSES: [rule: RegExp, actions: Action[]][] = [
  [/^table-dropped$/, ['drop']],
  [/^column-dropped$/, ['alter', 'create', 'copy', 'drop']],
  [/^(unique|trigger)-lost$/, ['drop', 'create']],
  [/-lost$|^(missing|extra|changed|column|primary)-(?!name-as)/, ['alter', 'create', 'index', 'drop']],
  [/^broken-|^missing-parent/, ['create', 'index']],
  [/^rows-(vanished|left)/, ['delete', 'replace', 'copy', 'drop', 'update', 'rename']],
  [/^rows-/, ['copy', 'insert', 'replace']],
];
const OTHER_CAUSES: Action[] = ['update', 'replace', 'copy', 'insert', 'alter', 'create'];

/** Of equally likely statements, the one that changed just so many `rows`, or else most, and then the last. */
function likeliest(effects: Effect[], actions: Action[], rows?: number): Effect | undefined {
  const action = actions.find((each) => effects.some((effect) => effect.action === each));
  const alike = effects.filter((effect) => effect.action === action);
  const exact = alike.filter(({ statement }) => action !== 'copy' && statement.changes === rows);
  if (exact.length === 1) return exact[0];
  // A copy that loses rows is the one that copied fewest.
  const weight = ({ statement }: Effect): number => (action === 'copy' ? -statement.changes : statement.changes);
  return alike.sort((a, b) => weight(a) - weight(b)).at(-1);
}

/** The tables through which a statement on another can reach this one: its parents, and what names it or is named by it. */
function neighboursOf(states: Database[], name: string): Set<string> {
  const tables = states.flatMap((db) => db.catalog.tables);
  const found = new Set([name]);
  for (const reached of found) {
    for (const table of tables) {
      const definitions = [table.sql, ...table.triggers.map(({ sql }) => sql)];
      if (foldName(table.name) === reached) {
        for (const named of namesIn(definitions.flatMap((sql) => tokenize(sql))))
          if (states.some((db) => db.table(named))) found.add(named);
      } else if (table.triggers.some(({ sql }) => namesIn(tokenize(sql)).has(reached))) found.add(foldName(table.name));
    }
  }
  return found;
}

function causeOf(
  { table = '', kind, column, rule, rows, message }: DiffFinding,
  effects: Effect[],
  states: Database[],
): Effect | undefined {
  const [name, field] = [foldName(table), column && foldName(column)];
  const on = (wanted: (name: string) => boolean): Effect[] => effects.filter(({ names }) => [...names].some(wanted));
  if (rule === 'counter-reset') {
    const direct = on((other) => other === 'sqlite_sequence').filter(({ action }) => action !== 'insert');
    return (
      direct.at(-1) ??
      likeliest(
        on((other) => other === name),
        ['drop'],
      )
    );
  }
  const missing = rule.startsWith('broken-') ? MISSING_COLUMN.exec(message)?.[1] : undefined;
  if (missing !== undefined) {
    const neighbours = neighboursOf(states, name);
    const removal = on((other) => neighbours.has(other)).findLast(
      ({ action, columns }) => action === 'alter' && columns?.includes(foldName(missing)),
    );
    if (removal) return removal;
  }
  const own = on((other) => other === name);
  if (rule === 'rows-vanished') {
    // Rows that are deleted before their table is copied never arrive, through no fault of the copy.
    const feeding = tablesFeeding(effects, name);
    const beforeCopy = effects.slice(0, effects.indexOf(own.findLast(({ source }) => source) ?? effects[0]!));
    own.push(
      ...beforeCopy.filter(
        (it) => it.action === 'delete' && !own.includes(it) && [...it.names].some((other) => feeding.has(other)),
      ),
    );
  }
  if (rule === 'rows-doubled') {
    const additions = own.filter(({ action }) => ['copy', 'insert', 'replace'].includes(action));
    const exact = additions.findLast(({ statement }) => statement.changes === rows);
    if (exact) return exact;
  }
  const actions = CAUSES.find(([pattern]) => pattern.test(rule))?.[1] ?? OTHER_CAUSES;
  const ofColumn = own.filter(({ columns }) => !field || !columns || columns.includes(field));
  const isReference = rule === 'foreign-key' || rule === 'missing-parent-table';
  const indirect = (): Effect | undefined => {
    const neighbours = neighboursOf(states, name);
    const others = on((other) => other !== name && neighbours.has(other));
    return likeliest(
      others,
      rule === 'foreign-key'
        ? ['delete', 'replace', 'update', 'copy', 'drop']
        : kind === 'loss'
          ? ['delete', 'drop', ...WRITES, 'rename', 'alter']
          : ['delete', 'drop', 'rename', 'alter', ...WRITES],
    );
  };
  const setsColumn = ofColumn.some(({ action }) => action === 'update');
  return (
    (isReference && !setsColumn ? indirect() : undefined) ??
    likeliest(ofColumn, actions, rows) ??
    indirect() ??
    likeliest(own, WRITES)
  );
}

/** Gives a finding the file, line and step of its cause. One that has a place, or no known cause, stays as it is. */
export function attributor(log: LoggedStatement[], states: Database[]): (finding: DiffFinding) => DiffFinding {
  // A copy of no rows can lose them all. Any other write that met none caused nothing.
  const effects = effectsOf(log).filter(
    ({ action, statement }) => action === 'copy' || !WRITES.includes(action) || statement.changes > 0,
  );
  const known = new Map<string, LoggedStatement | undefined>();
  return (finding) => {
    const { file, line, table, column, rule, kind } = finding;
    if (line !== undefined) {
      const placed = log.find(({ place }) => place.file === file && place.line === line);
      return placed ? { ...finding, step: finding.step ?? placed.step.name } : finding;
    }
    if (table === undefined || file !== undefined || kind === 'schema') return finding;
    const key = JSON.stringify([table, column, rule, finding.rows, rule.startsWith('broken-') && finding.message]);
    if (!known.has(key)) known.set(key, causeOf(finding, effects, states)?.statement);
    const cause = known.get(key);
    return cause ? { ...finding, ...cause.place, step: cause.step.name } : finding;
  };
}
