// From a fresh clone to the page in a browser. Arguments go to `rowlens open`.
import { createRequire } from 'node:module';
import { installProject, runOrExit } from './install.js';

await installProject();
runOrExit(process.execPath, ['scripts/build.js', 'node', 'page']);
process.argv.splice(2, 0, 'open');
createRequire(import.meta.url)('../dist/node/cli.cjs');
