import { InvalidArgumentError, Option } from 'commander';
import { CHECK_NAMES, type CheckName } from '../../core/finding';
import type { CommandModule } from '../command';
import { atOption, dbOption, formatOption, maxFindingsOption, outOption, PATH_HELP, schemaOption } from '../options';
import type { CheckOptions } from '../run/check';

const HELP = `
Examples:
  rowlens check app.db
  rowlens check pulled/ --schema app/schemas --format junit --out rowlens.xml

An encrypted database takes its key from ROWLENS_KEY, and a salt from ROWLENS_SALT.`;

function checkNames(text: string, earlier: CheckName[] = []): CheckName[] {
  const names = text.split(',').map((name) => CHECK_NAMES.find((known) => known === name.trim()));
  if (names.includes(undefined)) throw new InvalidArgumentError(`Choose among ${CHECK_NAMES.join(', ')}.`);
  return [...earlier, ...(names as CheckName[])];
}

export default {
  order: 20,
  register(program) {
    program
      .command('check')
      .description("check every row against its schema and SQLite's own rules")
      .argument('<path...>', PATH_HELP)
      .addOption(schemaOption())
      .addOption(new Option('--only <checks>', `some of ${CHECK_NAMES.join(',')}`).argParser(checkNames))
      .option('--require-schema', 'exit with 2 when a database has no schema')
      .addOption(maxFindingsOption())
      .addOption(formatOption(['text', 'json', 'junit', 'html']))
      .addOption(outOption())
      .addOption(dbOption())
      .addOption(atOption())
      .addHelpText('after', HELP)
      .action(async (paths: string[], options: CheckOptions) =>
        (await import('../run/check')).runCheck(paths, options),
      );
  },
} satisfies CommandModule;
