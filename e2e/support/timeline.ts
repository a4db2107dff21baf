import type { Locator } from '@playwright/test';
import type { App } from './app';

/** The History panel, and a row's history in its detail. */
export class Timeline {
  readonly list: Locator;
  readonly commits: Locator;
  readonly changes: Locator;
  readonly rowPast: Locator;

  constructor({ page, detail }: App) {
    this.list = page.getByRole('listbox', { name: 'Commits' });
    this.commits = this.list.getByRole('option');
    this.changes = page.getByRole('region', { name: /^Changes of commit/ });
    this.rowPast = detail.getByRole('region', { name: 'History of the row' });
  }

  commit(number: number): Locator {
    return this.list.locator(`[data-commit="${number}"]`);
  }
}
