import type { Platform } from '../../core/server-api';
import type { CommandModule } from '../command';
import { deviceOption, platformArgument, timeoutOption, userOption } from '../devices/options';
import type { AppsOptions } from '../devices/run-commands';
import { formatOption } from '../options';

export default {
  order: 81,
  register(program) {
    program
      .command('apps')
      .description('list the apps on a device, and which of them can be pulled')
      .addArgument(platformArgument())
      .addOption(deviceOption())
      .addOption(userOption())
      .addOption(formatOption(['text', 'json']))
      .addOption(timeoutOption())
      .action(async (platform: Platform, options: AppsOptions) =>
        (await import('../devices/run-commands')).runApps(platform, options),
      );
  },
} satisfies CommandModule;
