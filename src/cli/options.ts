import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number, 0 or more.');
  return Number(text);
}

/** For an option that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const PATH_HELP = 'a database (its sidecars are found beside it), a folder or an archive';

export function dbOption(): Option {
  return new Option('--db <name>', 'pick one database of several in a folder or archive');
}

export function atOption(): Option {
  const help = "read as of this WAL commit, from 1; 0 is the main file (see 'rowlens history')";
  return new Option('--at <commit>', help).argParser(wholeNumber);
}

export function schemaOption(): Option {
  const help = "a schema file or a framework's export, or a folder of them; may be repeated";
  return new Option('--schema <file|dir>', help).argParser(repeated);
}

/** The first is the default. */
export function formatOption(formats: readonly string[]): Option {
  return new Option('--format <format>', 'how to write the result').choices(formats).default(formats[0]);
}

export function outOption(): Option {
  return new Option('--out <file>', 'write the result to a file instead of standard output');
}

export function maxFindingsOption(): Option {
  const help = 'list at most this many findings a database, 0 for all; counts are never cut';
  return new Option('--max-findings <n>', help).argParser(wholeNumber).default(1000);
}
