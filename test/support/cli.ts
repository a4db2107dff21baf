import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

export const cliPath = resolve(import.meta.dirname, '../../dist/node/cli.cjs');

/** Runs the built command line, and resolves whatever its exit status. */
export function rowlens(args, { env, cwd, nodeFlags = [] } = {}) {
  return new Promise((done) => {
    const options = { env: { ...process.env, ...env }, cwd, maxBuffer: 1 << 28 };
    execFile(process.execPath, [...nodeFlags, cliPath, ...args], options, (error, stdout, stderr) =>
      done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}
