import { expect } from '@playwright/test';
import type { App } from './app';

export async function settled({ page }: App): Promise<void> {
  await expect(page.locator('[data-loading]:visible, [aria-busy=true]:visible')).toHaveCount(0);
}

/** Shows each panel that the top bar offers, so that a new one joins the tests by itself. */
export async function tourPanels(app: App, visit: (title: string) => Promise<void> | void): Promise<void> {
  for (const tab of await app.page.getByRole('tablist', { name: 'Panels' }).getByRole('tab').all()) {
    await tab.click();
    await expect(tab).toHaveAttribute('aria-selected', 'true');
    await settled(app);
    await visit((await tab.getAttribute('title'))!);
  }
}
