// Installs what the tests need, builds, and runs them all.
import { run, runOrExit } from './install.js';
import { setUpTests } from './set-up-tests.js';

const env = { ...process.env, ROWLENS_BROWSER: await setUpTests() };
runOrExit(process.execPath, ['scripts/build.js']);
const results = [
  run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], { env }),
  run(process.execPath, ['node_modules/@playwright/test/cli.js', 'test'], { env }),
];
process.exit(results.every(Boolean) ? 0 : 1);
