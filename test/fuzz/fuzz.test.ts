import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';

function fuzz(...args) {
  return new Promise((done) => {
    execFile(process.execPath, [resolve(import.meta.dirname, '../../scripts/fuzz.js'), ...args], (error, out, errors) =>
      done({ status: error?.code ?? 0, output: out + errors }),
    );
  });
}

test('a short seeded run finds nothing in any parser', { timeout: 300_000 }, async () => {
  const { status, output } = await fuzz('--cases', '2000');
  expect(output).toMatch(/^2\d{3} cases, 0 failed$/m);
  expect(status).toBe(0);
});

test.each([
  ['throws', [], 'TypeError'],
  ['hangs', ['--seconds', '0.3'], 'hang'],
  ['grows', ['--megabytes', '400'], 'runaway memory'],
])('the run fails on a parser that %s', async (name, limit, problem) => {
  const { status, output } = await fuzz(name, '--folder', 'test/fuzz/faulty-targets', '--case', '7', ...limit);
  expect(output).toContain(`FAILED ${name}: ${problem}`);
  expect(output).toContain(`Again: npm run fuzz -- ${name} --seed 1 --case 7`);
  expect(status).toBe(1);
});
