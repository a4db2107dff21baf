import { keywordOf, splitStatements, unquote } from '../engine/sql-tokens';
import type { DeclaredDatabase } from './project';
import type { Step } from './step';
import { planByVersion } from './version-path';

/** The tables that SQL creates, or gives a new name. */
export function tablesMadeBy(sql: string): string[] {
  return splitStatements(sql).flatMap(({ tokens }) => {
    const words = tokens.map(keywordOf);
    if (words[0] === 'ALTER' && words.at(-2) === 'TO' && words.at(-3) === 'RENAME') return unquote(tokens.at(-1)!);
    const at = words.indexOf('TABLE') + 1;
    const name = words[0] === 'CREATE' && at > 0 && at < 4 && tokens[words[at] === 'IF' ? at + 3 : at];
    return name ? unquote(name) : [];
  });
}

/** A database that is known by its steps alone, which `user_version` keeps track of. */
export function declareSteps(
  label: Pick<DeclaredDatabase, 'name' | 'framework' | 'file' | 'line'>,
  steps: Step[],
): DeclaredDatabase {
  const { name, framework, file, line } = label;
  return {
    ...{ name, framework, file, line, steps },
    fileNames: [],
    tables: steps.flatMap(({ sql }) => tablesMadeBy(sql)),
    version: Math.max(0, ...steps.map(({ to = 0 }) => to)),
    snapshots: new Map(),
    schemaFiles: [],
    notes: [],
    plan: planByVersion,
  };
}

/** The names of database files with which strings in source code end. */
export const databaseFilesIn = (text: string): string[] =>
  Array.from(text.matchAll(/([\w.-]+\.(?:db|sqlite3?))['"]/g), (match) => match[1]!);
