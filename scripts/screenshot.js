// Writes docs/screenshot.png: the sample, with a flagged cell, its rule and the findings.
import { chromium } from '@playwright/test';
import { serveFolder } from '../e2e/support/static-server.js';
import { runOrExit } from './install.js';
import { findBrowser } from './test-tools.js';

runOrExit(process.execPath, ['scripts/build.js', 'page']);
const server = await serveFolder();
const browser = await chromium.launch({ executablePath: await findBrowser() });
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 860 }, serviceWorkers: 'block' });
  await page.goto(server.url);
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await page.locator('[data-status=done]').waitFor();
  await page.getByRole('gridcell', { name: 'archvied' }).click();
  await page.getByRole('group', { name: 'the rule' }).waitFor();
  await page.getByRole('button', { name: /^trails.* 1 row$/ }).waitFor();
  await page.mouse.move(0, 400);
  await page.screenshot({ path: 'docs/screenshot.png', animations: 'disabled' });
} finally {
  await browser.close();
  server.close();
}
