import type { Locator } from '@playwright/test';
import type { App } from './app';

/** The Schema panel. */
export class SchemaPanel {
  readonly sources: Locator;
  readonly editor: Locator;
  readonly status: Locator;
  readonly unchecked: Locator;
  readonly dialog: Locator;

  constructor({ page }: App) {
    this.sources = page.getByRole('group', { name: 'Schema sources' });
    this.editor = page.getByRole('textbox', { name: 'Schema', exact: true });
    this.status = page.getByRole('status', { name: 'Schema', exact: true });
    this.unchecked = this.sources.getByRole('region', { name: 'Not checked' });
    this.dialog = page.getByRole('dialog');
  }

  /** The cell that says where a table's schema is from. */
  sourceOf(table: string): Locator {
    const header = this.sources.page().getByRole('rowheader', { name: table, exact: true });
    return this.sources.getByRole('row').filter({ has: header }).getByRole('cell');
  }

  /** Fills the dialog that says how a table of schemas is read. */
  async choose(answers: Record<string, string>): Promise<void> {
    for (const [name, label] of Object.entries(answers))
      await this.dialog.getByRole('combobox', { name }).selectOption({ label });
  }
}
