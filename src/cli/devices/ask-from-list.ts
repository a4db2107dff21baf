import { createInterface } from 'node:readline';
import { RowlensError } from '../../core/errors';
import { clearProgress, printNote } from '../terminal';
import { columns } from './columns';

/** Asks on the terminal for one of `items`, by its number or by a part of its line that no other has. */
export async function askFromList<T>(what: string, items: T[], describe: (item: T) => string[]): Promise<T> {
  const rows = items.map(describe);
  clearProgress();
  printNote(columns(rows.map((row, index) => [`${index + 1})`, ...row])).trimEnd());
  const prompt = `Which ${what}? Its number, or a part of its name: `;
  const reader = createInterface({ input: process.stdin, output: process.stderr, prompt });
  try {
    reader.prompt();
    for await (const line of reader) {
      const answer = line.trim().toLowerCase();
      const numbered = /^\d+$/.test(answer) ? items[Number(answer) - 1] : undefined;
      const named = items.filter((_, index) => rows[index]!.some((cell) => cell.toLowerCase().includes(answer)));
      const chosen = numbered ?? (named.length === 1 ? named[0] : undefined);
      if (chosen !== undefined) return chosen;
      reader.prompt();
    }
  } finally {
    reader.close();
  }
  process.stderr.write('\n');
  throw new RowlensError('cancelled', `No ${what} was chosen.`);
}
