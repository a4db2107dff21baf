import { foldName } from '../../engine/sql-text';
import { keywordOf, splitStatements, unquote } from '../../engine/sql-tokens';
import type { TextFile } from '../../files/input-file';
import { declareSteps, tablesMadeBy } from '../declare-steps';
import { numberedSteps } from '../numbered-files';
import type { DeclaredDatabase, Project } from '../project';
import type { Step } from '../step';
import { gapsIn, MAX_USER_VERSION } from '../version-path';

/** An app's repository often holds its server's migrations too. */
const OF_A_SERVER =
  /\b(CREATE (OR REPLACE )?(EXTENSION|POLICY|FUNCTION|TYPE|SCHEMA|SEQUENCE)|(BIG)?SERIAL PRIMARY|AUTO_INCREMENT|TIMESTAMPTZ|ENGINE ?=|ROW LEVEL SECURITY)\b|"?public"?\."?\w/i;

const folderOf = (path: string): string => path.replace(/(^|\/)([^/]+\/(up|down|migration)\.sql|[^/]+)$/i, '');

/** Whether the files build the database from nothing, or take over one that the app made otherwise. */
function startsEmpty(steps: Step[]): boolean {
  const made = new Set(steps.flatMap(({ sql }) => tablesMadeBy(sql)).map(foldName));
  const altered = steps
    .flatMap(({ sql }) => splitStatements(sql))
    .flatMap(({ tokens }) => (keywordOf(tokens[0]) === 'ALTER' && tokens[2] ? foldName(unquote(tokens[2])) : []));
  return tablesMadeBy(steps[0]!.sql).length > 0 && (steps[0]!.to! <= 1 || altered.every((name) => made.has(name)));
}

function declareFolder(folder: string, files: TextFile[]): DeclaredDatabase[] {
  const numbered = numberedSteps(files);
  const isMeant = numbered.length > 0 && (/migrat|upgrade/i.test(folder) || numbered.length > 1);
  if (
    !isMeant ||
    numbered.some(({ sql }) => OF_A_SERVER.test(sql)) ||
    !numbered.some(({ sql }) => /\b(create|virtual|alter)\s+table\b/i.test(sql))
  )
    return [];
  // Numbers that are dates, or that start at 0, are kept in a list by the app, and a version is how many have run.
  const isListed = numbered.some(({ to }) => to === 0 || to! > MAX_USER_VERSION);
  const versioned = isListed ? numbered.map((step, at) => ({ ...step, from: undefined, to: at + 1 })) : numbered;
  const first = startsEmpty(versioned) ? 0 : versioned[0]!.to! - 1;
  const gaps = new Set(gapsIn(versioned, { steps: versioned, from: first }).map(({ step }) => step));
  const startOf = (step: Step): number =>
    gaps.has(step) ? step.to! - 1 : (versioned.findLast(({ to }) => to! < step.to!)?.to ?? first);
  const steps = versioned.map((step) => ({ ...step, from: step.from ?? startOf(step) }));
  return [declareSteps({ name: folder || 'migrations', framework: 'sql', file: steps[0]!.file, line: 1 }, steps)];
}

export function findFolders({ files }: Project): DeclaredDatabase[] {
  const folders = new Map<string, TextFile[]>();
  for (const file of files.filter(({ path }) => /\.sql$/i.test(path)))
    folders.set(folderOf(file.path), [...(folders.get(folderOf(file.path)) ?? []), file]);
  return [...folders].flatMap(([folder, inside]) => declareFolder(folder, inside));
}
