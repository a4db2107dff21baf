import type { CommandModule } from '../command';
import { timeoutOption } from '../devices/options';
import type { DevicesOptions } from '../devices/run-commands';
import { formatOption } from '../options';

export default {
  order: 80,
  register(program) {
    program
      .command('devices')
      .description('list Android devices and emulators, iOS simulators and iPhones')
      .addOption(formatOption(['text', 'json']))
      .addOption(timeoutOption())
      .action(async (options: DevicesOptions) => (await import('../devices/run-commands')).runDevices(options));
  },
} satisfies CommandModule;
