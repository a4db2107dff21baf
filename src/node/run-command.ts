import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openDatabase } from '../core/engine/database';
import { type ByteSource, bytesSource } from '../core/files/byte-source';
import type { CommandRunner } from '../core/operations/project';
import { nodeHost } from './host';

const SHOWN_OUTPUT = 400;

/** A trace's frames would crowd out the error above them. */
const withoutStack = (output: string): string => output.replace(/^\s+at .*\n?/gm, '').trim();

const sourceAt = (path: string): ByteSource | undefined =>
  existsSync(path) ? bytesSource(readFileSync(path)) : undefined;

/** A command as one string goes to the shell. It runs in the project's folder, on a copy that is then removed. */
export function commandRunner(cwd: string): CommandRunner {
  return (command) => async (db) => {
    const folder = mkdtempSync(join(tmpdir(), 'rowlens-step-'));
    const path = join(folder, 'step.db');
    try {
      const { pages } = db;
      await writeFile(
        path,
        Array.from({ length: pages.pageCount }, (_, at) => pages.page(at + 1).slice()),
      );
      const [program, ...args] = typeof command === 'string' ? [`${command} "${path}"`] : [...command, path];
      const options = { cwd, shell: typeof command === 'string', encoding: 'utf8', maxBuffer: Infinity } as const;
      const { status, signal, error, stderr } = spawnSync(program!, args, {
        ...options,
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      if (error) throw error;
      if (status !== 0)
        throw new Error(
          `it ended with ${signal ?? `status ${status}`}. ${withoutStack(stderr).slice(-SHOWN_OUTPUT)}`.trim(),
        );
      const main = sourceAt(path);
      if (!main) throw new Error('it removed the database');
      return await openDatabase(
        { name: db.name, main, wal: sourceAt(`${path}-wal`), journal: sourceAt(`${path}-journal`) },
        nodeHost,
      );
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
}
