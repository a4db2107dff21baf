import { writeNewFile } from '../node/files';
import { print } from './terminal';

const CHUNK_LENGTH = 1 << 16;

/** One write a line would take longer than the work. */
function* gathered(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** To the file that `--out` names, which is never one of `inputs`, or else to standard output. */
export async function writeResult(text: Iterable<string>, out: string | undefined, inputs: string[]): Promise<void> {
  const chunks = typeof text === 'string' ? [text] : gathered(text);
  if (out !== undefined) await writeNewFile(out, chunks, inputs);
  else for (const chunk of chunks) await print(chunk);
}
