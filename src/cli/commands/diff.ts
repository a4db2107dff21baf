import type { CommandModule } from '../command';
import { withCompareOptions } from '../compare-options';
import { PATH_HELP } from '../options';
import type { CompareFlags } from '../run/diff';

export default {
  order: 50,
  register(program) {
    const command = program
      .command('diff')
      .description('show what changed between two databases, what was lost, and what is newly wrong')
      .argument('<before>', PATH_HELP)
      .argument('<after>', 'the same, after the migration');
    withCompareOptions(command)
      .addHelpText('after', '\nExample:\n  rowlens diff v1/app.db v2/app.db --allow-loss users.fax')
      .action(async (before: string, after: string, flags: CompareFlags) =>
        (await import('../run/diff')).runDiff(before, after, flags),
      );
  },
} satisfies CommandModule;
