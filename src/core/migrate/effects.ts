// What each logged statement did, and to which table.
import { foldName } from '../engine/sql-text';
import { keywordOf, outsideParentheses, type Token, unquote } from '../engine/sql-tokens';
import type { LoggedStatement } from './logged-connection';

export type Action =
  'create' | 'index' | 'drop' | 'rename' | 'alter' | 'copy' | 'insert' | 'replace' | 'update' | 'delete';

export const WRITES: Action[] = ['copy', 'insert', 'replace', 'update', 'delete'];

export interface Effect {
  statement: LoggedStatement;
  action: Action;
  /** Every name that the table has at some time, folded. A rebuild's new table so stands for the old one too. */
  names: Set<string>;
  /** The columns that it sets or alters, folded. Absent where it concerns all. */
  columns?: string[];
  /** Of a copy, every name of the table that it takes its rows from. */
  source?: Set<string>;
}

const nameOf = (token: Token | undefined): string => (token ? foldName(unquote(token)) : '');

/** The position of the name that starts at `at`, past IF [NOT] EXISTS and a schema's name. */
function namePosition(tokens: Token[], at: number): number {
  if (keywordOf(tokens[at]) === 'IF') at += keywordOf(tokens[at + 1]) === 'NOT' ? 3 : 2;
  return tokens[at + 1]?.text === '.' ? at + 2 : at;
}

function columnsSetBy(tokens: Token[], outer: Token[]): string[] {
  const assigned = outer.filter((_, at) => outer[at + 1]?.text === '=' && /^(,|set)$/i.test(outer[at - 1]?.text ?? ''));
  // `SET (a, b) = …` has its names in parentheses.
  return (assigned.length > 0 ? assigned : tokens).map(nameOf);
}

type Parsed = Pick<Effect, 'action' | 'columns'> & { table: string; newName?: string; from?: string };

function parse({ tokens }: LoggedStatement): Parsed | undefined {
  const outer = outsideParentheses(tokens);
  const words = outer.map(keywordOf);
  const after = (word: string): number => namePosition(outer, words.indexOf(word) + 1);
  const nameAfter = (word: string): string => nameOf(outer[after(word)]);
  const verb =
    words[0] === 'WITH' ? words.find((word) => /^(INSERT|REPLACE|UPDATE|DELETE|SELECT)$/.test(word)) : words[0];
  const type = words.slice(1, 3).find((word) => /^(TABLE|VIEW|INDEX|TRIGGER)$/.test(word));
  const from = words.includes('FROM') ? nameAfter('FROM') : undefined;
  switch (verb) {
    case 'CREATE':
      if (type === 'INDEX' || type === 'TRIGGER') return { action: 'index', table: nameAfter('ON') };
      if (type === 'TABLE' && words.includes('SELECT')) return { action: 'copy', table: nameAfter(type), from };
      return { action: 'create', table: nameAfter(type ?? '') };
    case 'DROP':
      return type === 'TABLE' || type === 'VIEW' ? { action: 'drop', table: nameAfter(type) } : undefined;
    case 'ALTER': {
      const [table, rest] = [nameAfter('TABLE'), outer.slice(after('TABLE') + 1)];
      if (keywordOf(rest[0]) === 'RENAME' && keywordOf(rest[1]) === 'TO')
        return { action: 'rename', table, newName: nameOf(rest[2]) };
      return { action: 'alter', table, columns: rest.map(nameOf) };
    }
    case 'DELETE':
      return { action: 'delete', table: nameAfter('FROM') };
    case 'UPDATE':
      return {
        action: 'update',
        table: nameAfter(words[words.indexOf('UPDATE') + 1] === 'OR' ? words[words.indexOf('UPDATE') + 2]! : 'UPDATE'),
        columns: columnsSetBy(tokens, outer),
      };
    case 'INSERT':
    case 'REPLACE': {
      const overwrites = words.slice(0, words.indexOf('INTO')).includes('REPLACE');
      const action = overwrites || words.includes('UPDATE') ? 'replace' : words.includes('SELECT') ? 'copy' : 'insert';
      return { action, table: nameAfter('INTO'), from };
    }
    default:
      return undefined;
  }
}

export function effectsOf(log: LoggedStatement[]): Effect[] {
  const tables = new Map<string, Set<string>>();
  const namesOf = (table: string): Set<string> => tables.get(table) ?? tables.set(table, new Set([table])).get(table)!;
  return log.flatMap((statement) => {
    const parsed = statement.refusal ? undefined : parse(statement);
    if (!parsed) return [];
    const { table, newName, from, ...effect } = parsed;
    const [names, source] = [namesOf(table), from === undefined ? undefined : namesOf(from)];
    tables.delete(table);
    if (effect.action !== 'drop') tables.set(newName ?? table, names.add(newName ?? table));
    return { statement, names, source, ...effect };
  });
}

/** Every name of a table, and of those whose rows are copied into it, folded. */
export function tablesFeeding(effects: Effect[], table: string): Set<string> {
  const found = new Set([foldName(table)]);
  for (const name of found) {
    for (const { names, source = [] } of effects.filter((effect) => effect.names.has(name)))
      for (const other of [...names, ...source]) found.add(other);
  }
  return found;
}

/** Whether its SELECT only lists columns. */
function isPlainCopy({ statement: { tokens } }: Effect): boolean {
  const list = tokens.slice(...['SELECT', 'FROM'].map((word) => tokens.findIndex((it) => keywordOf(it) === word)));
  return list.every(
    (it) => /^[*.,]$/.test(it.text) || it.kind === 'quoted' || (it.kind === 'word' && keywordOf(it) !== 'CASE'),
  );
}

/** `copied`: by nothing but copies of whole columns. `renamed`: another column was given its name. */
export function howWritten(effects: Effect[], table: string, column: string): 'copied' | 'renamed' | undefined {
  const own = effects.filter(({ names }) => names.has(foldName(table)));
  const naming = own.filter(({ columns }) => columns?.includes(foldName(column)));
  const copies = own.filter(({ source }) => source);
  if (naming.some(({ action, columns }) => action === 'alter' && columns![0] === 'rename')) return 'renamed';
  return copies.length > 0 && copies.every(isPlainCopy) && naming.length === 0 ? 'copied' : undefined;
}

/** The indexes, triggers and constraints that statements dropped by name, folded. */
export function droppedNames(log: LoggedStatement[]): Set<string> {
  const names = log.flatMap(({ tokens, refusal }) => {
    const at = tokens.findIndex((token) => keywordOf(token) === 'DROP');
    const isNamed = at >= 0 && !refusal && /^(INDEX|TRIGGER|CONSTRAINT)$/.test(keywordOf(tokens[at + 1]));
    return isNamed ? nameOf(tokens[namePosition(tokens, at + 2)]) : [];
  });
  return new Set(names);
}
