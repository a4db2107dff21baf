import { contentOf } from '../../engine/ddl';
import { foldName, quoteName } from '../../engine/sql-text';
import { namesIn, tokenize } from '../../engine/sql-tokens';

export function rebuildSql(index: string): string {
  return `INSERT INTO ${quoteName(index)} (${quoteName(index)}) VALUES ('rebuild')`;
}

export function isKeptByTriggers(index: string, triggers: { sql: string }[]): boolean {
  return triggers.some(({ sql }) => namesIn(tokenize(sql)).has(foldName(index)));
}

/** Where no trigger keeps a search index in step with its content, the app does. These statements stand in for it. */
export function rebuildsAfter(filled: Set<string>, schema: { name: string; type: string; sql: string }[]): string[] {
  const triggers = schema.filter(({ type }) => type === 'trigger');
  const contents = new Set([...filled].map(foldName));
  return schema
    .filter(({ name, sql }) => /^CREATE VIRTUAL/i.test(sql) && !isKeptByTriggers(name, triggers))
    .filter(({ sql }) => contents.has(foldName(contentOf({ kind: 'virtual', sql }) ?? '')))
    .map(({ name }) => rebuildSql(name));
}
