import { onPath } from '../../scripts/test-tools.js';

/** ROWLENS_BROWSER, else Chromium or Chrome on PATH. Undefined leaves it to Playwright's own download. */
export function browserPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
  return process.env.ROWLENS_BROWSER || names.map(onPath).find(Boolean);
}
