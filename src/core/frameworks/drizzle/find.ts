import type { Database } from '../../engine/database';
import type { TextFile } from '../../files/input-file';
import { tablesMadeBy } from '../declare-steps';
import { type Plan, TURNS_KEYS_ON, type Upgrade } from '../migration-plan';
import type { DeclaredDatabase, Project } from '../project';
import { UnreadStep, unreadStep } from '../step';
import { type DrizzleFolder, readDrizzleFolder } from './migration-folder';
import { migrationStatus } from './migration-status';
import { planFolder } from './plan';
import { drizzleStep } from './step';

const MARK = /^(.*?)\/?(meta\/_journal\.json|\d{14}_[^/]*\/snapshot\.json)$/;
const FOR_SQLITE = /"dialect":\s*"(sqlite|turso)"/;
const OPENED_FILE = /\b(?:openDatabase(?:Sync|Async)?\(\s*|databaseName=\{?|open\(\{\s*name:\s*)["'`]([^"'`$]+)["'`]/g;

/** A journal that names no dialect is damaged, and reading it says how. */
const isMark = ({ path, text }: TextFile): boolean =>
  MARK.test(path) && (FOR_SQLITE.test(text) || (path.endsWith('_journal.json') && !text.includes('"dialect"')));

/** Before the migrator's call, or at the top of the module that opens the database, which runs when that is imported. */
function turnsKeysOnFirst(source: string): boolean {
  const code = source.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '');
  const [pragma, migrator] = [code.search(TURNS_KEYS_ON), code.search(/\b(migrate|useMigrations)\(/)];
  if (pragma < 0 || /pragma\s+foreign_keys\s*=\s*['"]?(off|0|false|no)/i.test(code)) return false;
  const isAtTop = /^\S/.test(code.slice(code.lastIndexOf('\n', pragma) + 1));
  const isInOneFunction = !/^[}\w]/m.test(code.slice(code.indexOf('\n', pragma), migrator));
  return migrator < 0 ? isAtTop && /\bdrizzle\(/.test(code) : pragma < migrator && (isAtTop || isInOneFunction);
}

function declare(name: string, files: TextFile[], mark: TextFile, { program }: Project): DeclaredDatabase {
  const folder: DrizzleFolder = readDrizzleFolder(files)!;
  const steps = folder.migrations.map(({ name, sql }, from) => {
    const [label, place] = [
      { name, from, to: from + 1 },
      { file: mark.path, line: 1 },
    ];
    const missing = new UnreadStep(place, `The SQL file of ${name} is missing. Restore it, or generate it again`);
    return sql ? drizzleStep(sql, label) : unreadStep({ ...label, ...place }, missing);
  });
  const versionOf = (db: Database): number => migrationStatus(db, folder).applied.length;
  const keysOnIn = program.pathsOf('javascript', TURNS_KEYS_ON).find((path) => turnsKeysOnFirst(program.textOf(path)!));
  function plan({ db, from, target = Infinity, steps: given }: Upgrade): Plan {
    const stepAt = (position: number): (typeof steps)[number] => given.find(({ to }) => to === position + 1)!;
    const whole = planFolder(db, folder, from === versionOf(db) ? undefined : from, stepAt);
    return { ...whole, migrations: whole.migrations.slice(0, target), ...(keysOnIn && { foreignKeys: 'on' }) };
  }
  const sources = program.pathsOf('javascript', /\bdrizzle\(/).map((path) => program.textOf(path)!);
  return {
    ...{ name, framework: 'drizzle', file: mark.path, line: 1, steps, plan, versionOf },
    fileNames: sources.flatMap((text) => Array.from(text.matchAll(OPENED_FILE), (match) => match[1]!)),
    tables: steps.flatMap(({ sql }) => tablesMadeBy(sql)),
    version: steps.length,
    snapshots: new Map(),
    schemaFiles: files,
    platform: { id: 'bundled', reason: "Drizzle's drivers bring their own SQLite" },
    notes: keysOnIn ? [`Foreign keys are on during a migration, since ${keysOnIn} turns them on before it.`] : [],
    recognises: (db) => versionOf(db) > 0 || undefined,
  };
}

export async function findDrizzle(project: Project): Promise<DeclaredDatabase[]> {
  const marks = project.files.filter(isMark);
  const folders = new Map(marks.reverse().map((mark) => [MARK.exec(mark.path)![1]!, mark]));
  const sources =
    folders.size > 0 ? await (await import('./schema-source')).schemaFilesFromSource(project.program) : [];
  return [...folders].map(([folder, mark]) => {
    const isOwn = ({ path }: TextFile): boolean =>
      path.startsWith(folder) &&
      /^\/?((meta|\d{14}_[^/]*)\/[^/]+\.json|(\d{14}_[^/]*\/)?[^/]+\.sql)$/.test(path.slice(folder.length));
    const declared = declare(folder || 'drizzle', project.files.filter(isOwn), mark, project);
    // Of several folders, nothing tells which schema is whose.
    return folders.size === 1 ? { ...declared, schemaFiles: [...declared.schemaFiles, ...sources] } : declared;
  });
}
