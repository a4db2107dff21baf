import type { Extension } from '../extensions/types';
import { shellCommands } from './commands';

export default { commands: (context) => shellCommands(context) } satisfies Extension;
