import { oneLine } from '../plain-text';
import { baseName, type Problem } from './input-file';
import { sizeOf } from './limits';
import { type Content, foreignFormatOf, headText, SQLITE_MAGIC } from './sniff';
import { encodingOf } from './text';

/** The next step after any damaged copy. */
export function pullAgain(path: string): string {
  // The command is meant to be pasted into a shell, so a name that a shell would read as syntax stays out of it.
  const name = /^\w[\w.-]*$/.test(baseName(path)) ? baseName(path) : 'FILE';
  return (
    'Pull it again with `rowlens pull android APP_ID --out DIR`, or with ' +
    `\`adb exec-out run-as APP_ID cat databases/${name} > ${name}\` in cmd, bash or PowerShell 7.4 or later.`
  );
}

const TOOL_ADVICE: [RegExp, string][] = [
  [/not debuggable/, 'Install a debug build.'],
  [/unknown package|is unknown/, 'Check the app id with `rowlens apps android`.'],
  [/No such file/, 'The app has no file at that path; `rowlens pull` searches all of its folders.'],
  [/Permission denied/, "Only run-as can read an app's files."],
  [/device|emulator/, 'Check the connection with `rowlens devices`.'],
];

export function toolErrorOf(head: Uint8Array): string {
  return oneLine(
    (
      headText(head)
        .trim()
        .split(/[\r\n]/)[0] ?? ''
    ).slice(0, 200),
  );
}

export function reencodedProblem(path: string, encoding: 'UTF-8' | 'UTF-16'): Problem {
  const shell = encoding === 'UTF-16' ? 'Windows PowerShell 5.1' : 'PowerShell 6 to 7.3';
  const message = `${path} was saved as ${encoding} text, as \`>\` does in ${shell}, and its bytes cannot be recovered.`;
  return { path, code: 'reencoded-copy', message: `${message} ${pullAgain(path)}` };
}

/** Says what a file is, when it is not the database that it was taken for. */
export function explainUnusable(path: string, content: Content, head: Uint8Array, size: number): Problem {
  if (content === 'reencoded') return reencodedProblem(path, encodingOf(head) === 'utf-8' ? 'UTF-8' : 'UTF-16');
  if (content === 'empty') {
    const message = `${path} is empty (0 bytes): the copy failed, or the app has not written to it yet.`;
    return { path, code: 'empty-file', message: `${message} ${pullAgain(path)}` };
  }
  if (content === 'tool-error') {
    const error = toolErrorOf(head);
    const advice = TOOL_ADVICE.find(([pattern]) => pattern.test(error))?.[1];
    const message = [`${path} holds an adb error, not a database: "${error}".`, advice, pullAgain(path)];
    return { path, code: 'adb-error', message: message.filter(Boolean).join(' ') };
  }
  return { path, code: 'not-a-database', message: `${path} ${describe(path, content, head, size)}` };
}

function describe(path: string, content: Content, head: Uint8Array, size: number): string {
  const choose = "Choose the app's database file, or the folder that holds it.";
  const format = foreignFormatOf(head);
  if (format?.endsWith('archive')) return `is ${format}, which rowlens does not read. Unpack it and open the folder.`;
  if (format) return `is ${format}, not a SQLite 3 database. ${choose}`;
  if (content === 'random') {
    return `is not a SQLite database, and its size (${sizeOf(size)}) is not a whole number of pages, as an encrypted one's would be. If it is encrypted, the copy is damaged: pull it again.`;
  }
  const text = headText(head);
  if (text.includes(SQLITE_MAGIC)) {
    return `has other output before its database, starting "${toolErrorOf(head).slice(0, 60)}". ${pullAgain(path)}`;
  }
  if (content !== 'text') return `is not a SQLite database: it does not start with "SQLite format 3". ${choose}`;
  if (text.startsWith('version https://git-lfs')) return 'is a Git LFS pointer, not a database. Run `git lfs pull`.';
  if (text.startsWith('SQLite')) return `is cut short inside its header, after ${sizeOf(size)}. Pull it again.`;
  return `is a text file, not a SQLite database. ${choose}`;
}
