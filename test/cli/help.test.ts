import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { rowlens } from '../support/cli';

const manual = readFileSync(new URL('../../docs/command-line.md', import.meta.url), 'utf8');

/** Each command with its help, those of `schema` included. */
async function helpOf(words) {
  const { status, stdout } = await rowlens([...words, '--help']);
  const listed = stdout.split('\nCommands:\n')[1]?.split('\n\n')[0] ?? '';
  const names = [...listed.matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name).filter((name) => name !== 'help');
  const below = await Promise.all(names.map((name) => helpOf([...words, name])));
  return [{ command: ['rowlens', ...words].join(' '), status, help: stdout }, ...below.flat()];
}

test('every command has help, and is in the manual with each of its flags', async () => {
  const commands = await helpOf([]);
  expect(commands.length).toBeGreaterThanOrEqual(14);
  for (const { command, status, help } of commands) {
    expect(status).toBe(0);
    expect(help).toMatch(new RegExp(`^Usage: ${command}.*\\n\\n\\S`));
    expect(manual).toContain(command);
    for (const [, flag] of help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm))
      expect(manual, `${command} ${flag}`).toContain(flag);
  }
});

test('--version prints the version', async () => {
  expect(await rowlens(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});
