import type { Platform } from '../../core/server-api';
import type { CommandModule } from '../command';
import { deviceOption, platformArgument, timeoutOption, userOption } from '../devices/options';
import type { PullCommandOptions } from '../devices/run-commands';
import { formatOption, repeated } from '../options';

export default {
  order: 82,
  register(program) {
    program
      .command('pull')
      .description("copy an app's databases from a device, whole and with their sidecars")
      .addArgument(platformArgument())
      .argument('[app-id]', "a package name or bundle identifier from 'rowlens apps'; asked for on a terminal")
      .requiredOption('--out <dir>', 'the folder for the copies, which keep their relative paths')
      .addOption(deviceOption())
      .addOption(userOption())
      .option('--group <id>', 'an App Group to search on an iPhone that does not name it; may be repeated', repeated)
      .option('--stop', 'stop the app first')
      .addOption(formatOption(['text', 'json']))
      .addOption(timeoutOption())
      .action(async (platform: Platform, app: string | undefined, options: PullCommandOptions) =>
        (await import('../devices/run-commands')).runPull(platform, app, options),
      );
  },
} satisfies CommandModule;
