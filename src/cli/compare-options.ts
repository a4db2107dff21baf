import { type Command, Option } from 'commander';
import { dbOption, formatOption, maxFindingsOption, outOption, repeated, schemaOption, wholeNumber } from './options';

/** What `diff` and `rehearse` both take. */
export function withCompareOptions(command: Command): Command {
  const allowLoss = new Option('--allow-loss <table[.column]>', 'accept an intended loss; may be repeated');
  const sampleRows = new Option('--sample-rows <n>', 'show this many added, removed and changed rows of each table');
  return command
    .addOption(schemaOption())
    .addOption(allowLoss.argParser(repeated))
    .option('--check-all', 'check the unchanged rows of large tables too, and their pages and indexes')
    .addOption(sampleRows.argParser(wholeNumber).default(10))
    .addOption(maxFindingsOption())
    .addOption(formatOption(['text', 'json', 'junit', 'html']))
    .addOption(outOption())
    .addOption(dbOption());
}
