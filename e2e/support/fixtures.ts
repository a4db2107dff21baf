import { test as base, expect } from '@playwright/test';
import { App } from './app';
import { serveFolder } from './static-server';

export { expect };

export const test = base.extend<{ app: App }, { pageUrl: string }>({
  pageUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await serveFolder();
      await use(server.url);
      server.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ pageUrl }, use) => use(pageUrl),
  /** On the start page. An uncaught error there fails the test. */
  async app({ page, pageUrl }, use) {
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(pageUrl);
    await use(new App(page));
    expect(errors).toEqual([]);
  },
});
