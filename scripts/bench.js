// Prints the table of docs/performance.md. Words given as arguments choose the measures whose names hold them.
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { runOrExit } from './install.js';
import { setUpTests } from './set-up-tests.js';

const time = (ms) => (ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(2)} s`);

/** A target is `{ faster }` or `{ atMost }`, both ratios, or `{ ms }`; `megabytes` may go with any. */
function judge(target = {}, { ours, theirs, megabytes }) {
  const parts = [];
  if (target.ms !== undefined) parts.push([time(ours), `at most ${target.ms} ms`, ours <= target.ms]);
  else if (target.atMost !== undefined) {
    parts.push([
      `${(ours / theirs).toFixed(2)}× the time`,
      `at most ${target.atMost}×`,
      ours / theirs <= target.atMost,
    ]);
  } else {
    const wanted = target.faster === undefined ? 'none' : `at least ${target.faster}×`;
    parts.push([`${(theirs / ours).toFixed(2)}× as fast`, wanted, theirs / ours >= (target.faster ?? 0)]);
  }
  if (target.megabytes)
    parts.push([`${megabytes.toFixed(0)} MB`, `${target.megabytes} MB`, megabytes <= target.megabytes]);
  const column = (at) => parts.map((part) => part[at]).join(', ');
  return { result: column(0), wanted: column(1), isMet: parts.every((part) => part[2]) };
}

process.env.ROWLENS_BROWSER = await setUpTests({ isOptimised: true });
// Node reads these certificates at every start, which would flatter each ratio to a process.
delete process.env.NODE_EXTRA_CA_CERTS;
runOrExit(process.execPath, ['scripts/build.js', 'node', 'page']);

const folder = new URL('../e2e/bench/', import.meta.url);
const words = process.argv.slice(2);
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.version}\n`,
);
console.log('| Measure | rowlens | Against | Result | Target |\n| --- | --: | --- | --- | --- |');
for (const file of readdirSync(folder).filter((name) => name.endsWith('.bench.js'))) {
  for (const { name, against, target, run } of (await import(new URL(file, folder))).default) {
    if (!words.every((word) => name.includes(word))) continue;
    const measured = await run();
    const { result, wanted, isMet } = judge(target, measured);
    const other = measured.theirs === undefined ? (against ?? '') : `${against}: ${time(measured.theirs)}`;
    console.log(
      `| ${name} | ${time(measured.ours)} | ${other} | ${result} | ${wanted}${isMet ? '' : ', **missed**'} |`,
    );
  }
}
