import { lstatSync, mkdirSync, renameSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { RowlensError } from '../../core/errors';
import { familyOf } from './container';

export interface StagedDatabase {
  /** The copy, with its sidecars beside it. */
  staged: string;
  suffixes: string[];
  /** Where it goes within the output folder, with forward slashes. */
  name: string;
}

function inTheWay(path: string, what: string): RowlensError {
  return new RowlensError('out-conflict', `${path} is ${what}. Move it away, or choose another --out.`);
}

/**
 * Moves the copies into `out`: all of them, or none. It never yields, so no signal is handled halfway. The old main
 * file leaves first and the new one comes last, so not even a crash puts a database beside another's sidecar.
 */
export function install(databases: StagedDatabase[], out: string): void {
  const undoSteps: (() => void)[] = [];

  function move(from: string, to: string): void {
    renameSync(from, to);
    undoSteps.push(() => renameSync(to, from));
  }

  function enter(parent: string, name: string): string {
    const folder = join(parent, name);
    const found = lstatSync(folder, { throwIfNoEntry: false });
    if (found?.isSymbolicLink()) throw inTheWay(folder, 'a link, which may lead outside the output folder');
    if (found && !found.isDirectory()) throw inTheWay(folder, 'a file, where the pull needs a folder');
    if (!found) {
      mkdirSync(folder);
      undoSteps.push(() => rmdirSync(folder));
    }
    return folder;
  }

  try {
    for (const { staged, suffixes, name } of databases) {
      name.split('/').slice(0, -1).reduce(enter, out);
      const target = join(out, name);
      for (const suffix of familyOf('')) {
        const found = lstatSync(target + suffix, { throwIfNoEntry: false });
        if (found?.isDirectory()) throw inTheWay(target + suffix, 'a folder, where the pull needs a file');
        if (found) move(target + suffix, `${staged}.old${suffix}`);
      }
      for (const suffix of [...suffixes, '']) move(staged + suffix, target + suffix);
    }
  } catch (error) {
    for (const undo of undoSteps.reverse()) undo();
    throw error;
  }
}
