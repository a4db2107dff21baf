import { gathered } from '../core/report/gathered';
import { writeNewFile } from '../node/files';
import { print } from './terminal';

/** To the file that `--out` names, which is never one of `inputs`, or else to standard output. */
export async function writeResult(
  text: Iterable<string> | AsyncIterable<string>,
  out: string | undefined,
  inputs: string[],
): Promise<void> {
  const chunks = typeof text === 'string' ? [text] : Symbol.asyncIterator in text ? text : gathered(text);
  if (out !== undefined) await writeNewFile(out, chunks, inputs);
  else for await (const chunk of chunks) await print(chunk);
}
