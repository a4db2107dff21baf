// npm run fuzz -- [TARGET...] [--cases N] [--seed N] [--case N]
// Feeds mutated input to every target in test/fuzz/targets, and fails on a hang, runaway memory or an uncaught error.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';

const root = resolve(import.meta.dirname, '..');
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: 'string', default: '100000' },
    seed: { type: 'string', default: '1' },
    case: { type: 'string' },
    seconds: { type: 'string', default: '10' },
    megabytes: { type: 'string', default: '1024' },
    folder: { type: 'string', default: 'test/fuzz/targets' },
  },
});

const folder = resolve(root, values.folder);
const known = readdirSync(folder).flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []);
const names = positionals.length > 0 ? positionals : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no target named ${unknown}. Choose from: ${known.join(', ')}`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'rowlens-fuzz-'));
const distinctFailures = new Set();
const total = { cases: 0, failures: 0 };

function fail(name, number, problem) {
  total.failures++;
  const identity = `${name} ${/\n\s+at .*/.exec(problem)?.[0] ?? problem}`;
  if (distinctFailures.has(identity)) return;
  distinctFailures.add(identity);
  const again = number === undefined ? '' : `\n  Again: npm run fuzz -- ${name} --seed ${values.seed} --case ${number}`;
  console.log(`FAILED ${name}: ${problem.split('\n').slice(0, 8).join('\n').slice(0, 2000)}${again}`);
}

/** Resolves with where to go on, if a case ended the process. */
async function runChild(resume) {
  const limits = { seconds: Number(values.seconds), megabytes: Number(values.megabytes) };
  const only = values.case === undefined ? undefined : Number(values.case);
  const job = { folder, names, seed: values.seed, cases: Number(values.cases), only, resume, limits };
  const child = spawn(process.execPath, ['--max-old-space-size=512', 'test/fuzz/child.js', JSON.stringify(job)], {
    cwd: root,
    env: { ...process.env, ROWLENS_TEST_TMP: scratch },
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  });
  const exit = once(child, 'exit');
  let target, fatal;
  for await (const line of createInterface({ input: child.stdio[3] })) {
    const event = JSON.parse(line);
    if (event.done) return undefined;
    if (event.start) target = { name: event.start, cases: 0, started: Date.now() };
    else if (event.fatal) fatal = event.fatal;
    else if (event.error) fail(target.name, event.number, event.error);
    else if (event.end) {
      const seconds = ((Date.now() - target.started) / 1000).toFixed(1);
      console.log(`${target.name}: ${target.cases} cases, ${event.rejected} refused with a clear error, ${seconds} s`);
    } else {
      target.number = event.number;
      target.cases++;
      total.cases++;
    }
  }
  const [status, signal] = await exit;
  fail(target?.name ?? 'loading', target?.number, fatal ?? `the process ended with ${signal ?? `status ${status}`}`);
  if (!target || only !== undefined) return undefined;
  const position = names.indexOf(target.name);
  return target.number === undefined
    ? { target: position + 1, number: 0 }
    : { target: position, number: target.number + 1 };
}

try {
  let resume = await runChild();
  while (resume) resume = await runChild(resume);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
console.log(`${total.cases} cases, ${total.failures} failed`);
process.exitCode = total.failures > 0 ? 1 : 0;
