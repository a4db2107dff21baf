import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { RowlensError } from '../../core/errors';
import { atExit } from '../cleanup';
import type { Access } from './driver';

/** Slower than any phone hashes or sends a file, so a tool that is silent while it works is not given up on. */
const SLOWEST_BYTES_PER_MS = 2000;

export interface ToolResult {
  ok: boolean;
  stdout: string;
  /** What it had to say about a failure. */
  complaint: string;
}

export interface ToolOptions {
  /** Takes standard output as it comes, instead of the result. */
  onData?: (chunk: Buffer) => void;
  /** How many bytes the tool may work through without a word. */
  silentBytes?: number;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Looks on PATH, then in `otherFolders`. */
export function findTool(name: string, env: NodeJS.ProcessEnv, otherFolders: string[] = []): string | undefined {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const onPath = (env.PATH ?? '').split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  return [...onPath, ...otherFolders]
    .filter((folder) => folder !== '')
    .map((folder) => join(folder, file))
    .find(isProgram);
}

/** Runs a program without a shell, and gives up on it once it has been silent for too long. */
export function runTool(access: Access, tool: string, args: string[], options: ToolOptions = {}): Promise<ToolResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(tool, args, { env: access.env, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    const patience = Math.min(access.patience + (options.silentBytes ?? 0) / SLOWEST_BYTES_PER_MS, 2 ** 31 - 1);
    const timer = setTimeout(() => fail(silence(tool, patience)), patience);
    const end = atExit(() => {
      clearTimeout(timer);
      child.kill('SIGKILL');
      child.stdout.destroy();
      child.stderr.destroy();
    });
    function fail(error: unknown): void {
      end();
      reject(error);
    }
    child.stdout.on('data', (chunk: Buffer) => {
      try {
        if (options.onData) options.onData(chunk);
        else stdout.push(chunk);
        timer.refresh();
      } catch (error) {
        fail(error);
      }
    });
    child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
    child.on('error', (error) =>
      fail(new RowlensError('tool-failed', `${tool} could not be started: ${error.message}. Install it again.`)),
    );
    child.on('close', (status) => {
      end();
      const text = Buffer.concat(stdout).toString();
      const complaint = Buffer.concat(stderr).toString().trim() || text.trim() || `exit status ${status}`;
      resolve({ ok: status === 0, stdout: text, complaint: complaint.replace(/\s*\n\s*/g, ' ').slice(0, 500) });
    });
  });
}

function silence(tool: string, patience: number): RowlensError {
  return new RowlensError(
    'device-timeout',
    `The device stopped answering: ${basename(tool)} was silent for ${Number((patience / 1000).toFixed(1))} s. ` +
      'Unlock it, reconnect it and try again, or allow longer with --timeout.',
  );
}
