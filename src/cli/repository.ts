import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, posix, relative, sep } from 'node:path';

function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

/** From the root of its repository, or else from the working folder. */
function pathInRepository(folder: string): string {
  const whole = realpathSync(folder);
  const path = relative(repositoryOf(whole) ?? process.cwd(), whole);
  return (path.split(sep)[0] === '..' || isAbsolute(path) ? whole : path).replaceAll(sep, '/');
}

/** Gives a file of the project the path by which its repository knows it. Any other keeps its own. */
export function locatorFor(project: string): (file: string) => string {
  const folder = pathInRepository(project);
  return (file) => (existsSync(join(project, file)) ? posix.join(folder, file) : file);
}
