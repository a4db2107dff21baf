import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { browserPath } from './e2e/support/browser';

/** The tests serve dist/page themselves, each worker on a free port: see e2e/support/fixtures.ts. */
export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  fullyParallel: true,
  // The default of half the cores leaves a two-core machine with one worker.
  workers: Math.min(availableParallelism(), 4),
  forbidOnly: Boolean(process.env.CI),
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: 'dot',
  use: {
    viewport: { width: 1280, height: 720 },
    // Optimising the engine anew for each test's page takes a fifth of the run.
    launchOptions: { executablePath: browserPath(), args: ['--js-flags=--liftoff-only'] },
    permissions: ['clipboard-read', 'clipboard-write'],
    // Each test starts with empty storage, and would otherwise store the whole app again.
    serviceWorkers: 'block',
    // A new window costs more than most tests do. Storage is cleared between tests all the same.
    reuseContext: true,
    screenshot: 'only-on-failure',
  },
});
