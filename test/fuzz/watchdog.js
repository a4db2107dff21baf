// A thread beside the cases, which ends the process when one of them hangs or runs away with memory.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

const { progress, limits, reportDescriptor } = workerData;
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

function stop(problem) {
  writeSync(reportDescriptor, `${JSON.stringify({ fatal: problem })}\n`);
  process.kill(process.pid, 'SIGKILL');
}

let watched;
setInterval(() => {
  const step = Atomics.load(progress, 0);
  if (watched?.step !== step) watched = { step, cpu: cpuSeconds(), time: Date.now() };
  if (process.memoryUsage.rss() > limits.megabytes * 2 ** 20) stop(`runaway memory: over ${limits.megabytes} MB`);
  // Processor time, so that a busy machine is no hang. The clock catches a case that waits for ever.
  const isLate = cpuSeconds() - watched.cpu > limits.seconds || Date.now() - watched.time > limits.seconds * 20_000;
  if (step > 0 && isLate) stop(`hang: over ${limits.seconds} s`);
}, 25);
