import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { oneLine } from '../core/plain-text';
import { clearProgress } from './terminal';

/** Reads a line from the terminal without showing it. Empty if the user gives up. */
export function askSecret(question: string): Promise<string> {
  clearProgress();
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  process.stderr.write(oneLine(question));
  return new Promise((resolve) => {
    let answer = '';
    reader.once('line', (line) => {
      answer = line;
      reader.close();
    });
    reader.once('close', () => {
      process.stderr.write('\n');
      resolve(answer);
    });
  });
}
