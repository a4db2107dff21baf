// Installs what the tests need, builds, and runs them all.
import { installPackages, installProject, run, runOrExit } from './install.js';
import { findBrowser, installTools } from './test-tools.js';

installProject();
installPackages('test');
installTools();
const env = { ...process.env, ROWLENS_BROWSER: await findBrowser() };
runOrExit(process.execPath, ['scripts/build.js']);
const results = [
  run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], { env }),
  run(process.execPath, ['node_modules/@playwright/test/cli.js', 'test'], { env }),
];
process.exit(results.every(Boolean) ? 0 : 1);
