import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS, limitError } from '../core/files/limits';
import { isHashedBackupFile } from '../core/files/relevance';
import { isMigrationFile } from '../core/frameworks/manifests';
import { groupDigits } from '../core/plain-text';

export interface FolderEntry {
  /** Within the folder, with forward slashes. */
  name: string;
  path: string;
  size: number;
}

const NEVER_ENTERED = new Set(['.git', 'node_modules', '__MACOSX']);

/** Every regular file below a folder, sorted. Links to files are followed; links to folders, which can loop, are not. */
export function walkFolder(
  root: string,
  onError: (path: string, error: unknown) => void,
  isSkipped?: (folder: string) => boolean,
): FolderEntry[] {
  const files: FolderEntry[] = [];
  const folders = [''];
  let count = 0;
  const attempt = <T>(path: string, step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      onError(path, error);
    }
  };
  for (const folder of folders) {
    const folderPath = join(root, folder);
    for (const entry of attempt(folderPath, () => readdirSync(folderPath, { withFileTypes: true })) ?? []) {
      // A phone's backup is one folder that cannot be narrowed down, and few of its files are ever opened.
      if (!isHashedBackupFile(folder.slice(-3) + entry.name) && ++count > LIMITS.members) {
        throw limitError(`${root} holds more than ${groupDigits(LIMITS.members)} files`, 'Name a folder inside it.');
      }
      const name = folder + entry.name;
      const path = join(root, name);
      if (entry.isDirectory()) {
        if (!NEVER_ENTERED.has(entry.name) && !isSkipped?.(`${name}/`)) folders.push(`${name}/`);
        continue;
      }
      // A broken link is nothing to read, but a migration that goes unseen would pass.
      const stats = attempt(path, () => statSync(path, { throwIfNoEntry: isMigrationFile(name) }));
      if (stats?.isFile()) files.push({ name, path, size: stats.size });
    }
  }
  return files.sort((a, b) => (a.name < b.name ? -1 : 1));
}
