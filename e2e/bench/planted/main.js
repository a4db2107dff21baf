import { appendFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { AcceptedFindings } from '../../../src/core/accepted/accepted-findings';
import { subjectKey } from '../../../src/core/accepted/entry';
import { verify } from '../../../src/core/operations/verify';
import { nodeHost } from '../../../src/node/host';
import { orderFaults, readSubject } from './choose.js';
import { KINDS } from './faults.js';
import { effectOf } from './outcome.js';
import { withFault } from './plant.js';

const USAGE =
  'Usage: npm run plant -- DIR[@OLDEST_VERSION]... [--faults N] [--seed N] [--only NUMBER|APP,...] [--log FILE]';

async function verified(declared, from, accepted) {
  return (await verify({ name: declared.name, databases: [declared] }, nodeHost, { from, accepted })).databases[0];
}

const entriesByStep = new Map();

/** The errors that count, once all is accepted that the same run finds without the fault. */
async function errorsWith(fault) {
  const { subject, step } = fault;
  if (!entriesByStep.has(step)) {
    const all = new AcceptedFindings([], true);
    await verified(subject.declared, step.from, all);
    entriesByStep.set(step, all.updatedEntries());
  }
  const accepted = new AcceptedFindings(entriesByStep.get(step));
  const run = (faulty) => verified(faulty, step.from, accepted);
  const { findings, acceptance } = await withFault(subject.declared, fault, run);
  const lapsed = acceptance.exceeded.flatMap(({ entry, checksum }) =>
    checksum === undefined ? [] : subjectKey(entry),
  );
  return findings
    .filter(({ severity }) => severity === 'error')
    .map((finding) => ({ ...finding, isNew: !lapsed.includes(subjectKey(finding)) }));
}

async function resultOf(fault, number) {
  const { kind, subject, step, detail, statements, rewritten, isUnregistered } = fault;
  const { effect, how } = await effectOf(fault);
  const errors = await errorsWith(fault);
  return {
    ...{ number, app: subject.name, from: step.from, to: step.to, kind, detail, effect, how },
    errors: errors.map(({ from, to, rule, message, isNew }) => ({ from, to, rule, message, isNew })),
    ...(!isUnregistered && { sql: statements[0].sql, rewritten }),
  };
}

function printTable(results) {
  const isRed = ({ errors }) => errors.length > 0;
  const hasNew = ({ errors }) => errors.some(({ isNew }) => isNew);
  console.log(
    '\n| Fault | Planted | Changed the outcome | Red | By a new finding | Only kept more, red | No change seen, red |',
  );
  console.log('| --- | --: | --: | --: | --: | --: | --: |');
  for (const kind of [...Object.keys(KINDS), 'all']) {
    const own = results.filter((result) => kind === 'all' || result.kind === kind);
    const [changed, ...others] = ['changed', 'keeps more', 'same'].map((it) =>
      own.filter(({ effect }) => effect === it),
    );
    const counts = [own, changed, changed.filter(isRed), changed.filter(hasNew)].map(({ length }) => length);
    const shares = others.map((some) => `${some.filter(isRed).length} of ${some.length}`);
    console.log(`| ${[kind, ...counts, ...shares].join(' | ')} |`);
  }
}

export async function plantFaults(args) {
  const text = { type: 'string' };
  const options = { faults: { ...text, default: '240' }, seed: { ...text, default: '1' }, only: text, log: text };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (positionals.length === 0) throw new Error(USAGE);
  const subjects = [];
  for (const given of positionals) {
    const [, folder, oldest = 0] = /^(.*?)(?:@(\d+))?$/.exec(given);
    const subject = await readSubject(folder, Number(oldest));
    console.log(`${subject.name}: ${subject.steps.length} of ${subject.declared.steps.length} steps take faults`);
    subjects.push(subject);
  }
  const results = [];
  for (const [number, fault] of orderFaults(subjects, values.seed).slice(0, Number(values.faults)).entries()) {
    if (values.only && !values.only.split(',').some((it) => [String(number), fault.subject.name].includes(it)))
      continue;
    const result = await resultOf(fault, number);
    const { app, from, to, kind, detail, effect, errors } = result;
    const verdict = `${effect}, ${errors[0] ? `red (${errors[0].rule})` : effect === 'same' ? 'green' : 'MISSED'}`;
    console.log(`${number} ${app} ${from} to ${to}, ${kind}${detail ? ` (${detail})` : ''}: ${verdict}`);
    if (values.log) appendFileSync(values.log, `${JSON.stringify(result)}\n`);
    results.push(result);
  }
  printTable(results);
}
