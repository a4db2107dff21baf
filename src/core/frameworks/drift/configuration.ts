// What the build files and the code that opens the connection say.
import { Interpreter } from '../../source-code/interpreter/interpreter';
import { dependencyOn, packageAround } from '../../source-code/languages/dart/packages';
import type { Program } from '../../source-code/program';
import type { Node, NodeOf } from '../../source-code/syntax';
import { Closure } from '../../source-code/values';
import { contains, sitesIn } from '../../source-code/walk';
import { databaseFilesIn } from '../declare-steps';
import type { DeclaredDatabase, Project } from '../project';

const BUNDLING = ['sqlite3_flutter_libs', 'drift_flutter', 'sqlcipher_flutter_libs', 'sqlite3_native_assets'];
const OPENS = /\b(NativeDatabase|driftDatabase|SqfliteQueryExecutor)\b/;

/** A value among the generator's options. */
export function optionOf(name: string, path: string, { files, program }: Project): string | undefined {
  const folder = packageAround(path, program)?.folder ?? '';
  const text = files.find((file) => file.path === `${folder}build.yaml`)?.text ?? '';
  return new RegExp(`^\\s*${name}:\\s*['"]?(\\w+)`, 'm').exec(text)?.[1];
}

export const runsOnSqflite = (program: Program): boolean =>
  program.pathsOf('dart', /\bSqfliteQueryExecutor\b/).length > 0 &&
  program.pathsOf('dart', /\b(NativeDatabase|driftDatabase)\b/).length === 0;

export function platformOf(program: Program): DeclaredDatabase['platform'] {
  // From version 3, package:sqlite3 brings the library itself.
  const isNew = /^\W*([3-9]|\d\d)/.test(dependencyOn('sqlite3', program) ?? '');
  const bundler = isNew ? 'sqlite3' : BUNDLING.find((name) => dependencyOn(name, program) !== undefined);
  return bundler && !runsOnSqflite(program) ? { id: 'bundled', reason: `${bundler} in pubspec.yaml` } : undefined;
}

/** The files that may open this database: its own if that opens one, and otherwise all that do. */
export function openingFiles(path: string, program: Program): string[] {
  return OPENS.test(program.textOf(path)!) ? [path] : program.pathsOf('dart', OPENS);
}

export function fileNamesIn(text: string): string[] {
  return [
    ...databaseFilesIn(text),
    ...[...text.matchAll(/driftDatabase\(\s*name:\s*['"]([\w.-]+)['"]/g)].map(([, name]) => `${name}.sqlite`),
  ];
}

/** A connection's `setup` runs before the migration. `beforeOpen`, where most apps turn foreign keys on, runs after it. */
export function setsUpForeignKeys(path: string, program: Program): boolean {
  const module = program.module(path)!;
  const turnsOn = (node: Node): boolean =>
    node.kind === 'literal' && /pragma\s+foreign_keys\s*[=(]\s*(on|1|true|yes)/i.test(String(node.value));
  return sitesIn(module, (node): node is NodeOf<'call'> => node.kind === 'call').some((site) =>
    site.node.args.some(({ name, value }) => {
      if (name !== 'setup') return false;
      const setup = value.kind === 'function' ? undefined : new Interpreter(program).valueAt(site, value);
      return contains(setup instanceof Closure ? setup.overloads[0]! : value, turnsOn);
    }),
  );
}
