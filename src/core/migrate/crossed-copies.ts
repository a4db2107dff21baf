// Two columns that change places on their way to a new table lose no value, so only their names can show it.
import type { DiffFinding } from '../diff/diff-report';
import type { Database } from '../engine/database';
import { foldName } from '../engine/sql-text';
import { keywordOf, listItems, outsideParentheses, type Token, unquote } from '../engine/sql-tokens';
import { effectsOf } from './effects';
import type { LoggedStatement } from './logged-connection';

/** Of `name` or `table.name`. */
function columnIn(item: Token[]): string | undefined {
  const isPlain = item.length === 1 || (item.length === 3 && item[1]!.text === '.');
  return isPlain ? foldName(unquote(item.at(-1)!)) : undefined;
}

function listsOf(tokens: Token[]): { targets: Token[][]; sources: Token[][] } {
  const [select, from] = ['SELECT', 'FROM'].map((word) =>
    tokens.indexOf(outsideParentheses(tokens).find((token) => keywordOf(token) === word)!),
  ) as [number, number];
  const open = tokens.slice(0, select).findIndex(({ text }) => text === '(');
  const start = select + Number(keywordOf(tokens[select + 1]) === 'DISTINCT');
  return { targets: listItems(tokens, open), sources: listItems(tokens.slice(0, from), start) };
}

/** Within a table that was there before, under whatever name, comparing the rows finds them. */
export function crossedCopies(before: Database, after: Database, log: LoggedStatement[]): DiffFinding[] {
  const effects = effectsOf(log);
  return effects.flatMap(({ statement, names, source }): DiffFinding[] => {
    const table = [...names].map((name) => after.table(name)).findLast(Boolean);
    const isSplitOff = table && !before.table(table.name) && [...(source ?? [])].some((name) => after.table(name));
    if (!isSplitOff || statement.changes === 0) return [];
    const lists = listsOf(statement.tokens);
    const sources = lists.sources.map(columnIn);
    const targets =
      lists.targets.length > 0 ? lists.targets.map(columnIn) : table.columns.map((it) => foldName(it.name));
    const isCrossed = (name: string | undefined, at: number): boolean =>
      name !== undefined && sources[at] !== name && sources[targets.indexOf(sources[at])] === name;
    const crossed = table.columns.filter(({ name }) => isCrossed(foldName(name), targets.indexOf(foldName(name))));
    // A copy for each direction, as of friends, crosses them on purpose.
    const isMirror = effects.filter((other) => other.names === names && other.source === source).length > 1;
    if (isMirror || statement.tokens.some((token) => keywordOf(token) === 'UNION')) return [];
    return crossed.map(({ name: column }) => ({
      ...{ severity: 'error', kind: 'migration', table: table.name, column, rule: 'swapped-columns' },
      message: `${column} holds the values of ${sources[targets.indexOf(foldName(column))]}, and the other way round. INSERT … SELECT copies by position: name the columns, in the same order on both sides`,
      ...statement.place,
      rows: statement.changes,
    }));
  });
}
