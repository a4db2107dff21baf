import { expect, type Locator } from '@playwright/test';
import { readFileSync } from 'node:fs';
import type { App } from './app';

export const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)';

/** The console, the cell editor, search, the palette and downloads. */
export class Workbench {
  readonly editor: Locator;
  readonly results: Locator;
  readonly edits: Locator;
  readonly changes: Locator;
  readonly dialog: Locator;

  constructor(private readonly app: App) {
    const { page } = app;
    this.editor = page.getByRole('textbox', { name: 'SQL', exact: true });
    this.results = page.getByRole('region', { name: 'Results' });
    this.edits = page.getByRole('group', { name: 'Edits' });
    this.changes = page.getByRole('list', { name: 'Pending changes' }).getByRole('listitem');
    this.dialog = page.getByRole('dialog');
  }

  async write(sql: string): Promise<void> {
    await this.app.showPanel('Console');
    await this.editor.fill(sql);
  }

  async start(sql: string): Promise<void> {
    await this.write(sql);
    await this.editor.press('ControlOrMeta+Enter');
  }

  async run(sql: string): Promise<void> {
    await this.start(sql);
    await expect(this.results).toHaveAttribute('aria-busy', 'false');
  }

  /** The cells of a result's row. */
  resultRow(number: number): Locator {
    return this.app.row(number).getByRole('gridcell');
  }

  async typeInCell(row: number, column: string, text: string, kind?: string): Promise<void> {
    await this.app.cell(row, column).dblclick({ position: { x: 12, y: 10 } });
    if (kind) await this.dialog.getByRole('combobox').selectOption(kind);
    await this.dialog.getByRole('textbox').fill(text);
  }

  async editCell(row: number, column: string, text: string, kind?: string): Promise<void> {
    await this.typeInCell(row, column, text, kind);
    await this.app.page.keyboard.press('Enter');
    await expect(this.dialog).toBeHidden();
  }

  async searchAll(text: string): Promise<void> {
    await this.app.showPanel('Search');
    await this.app.page.getByRole('searchbox', { name: 'Search every table' }).fill(text);
  }

  hitsIn(table: string): Locator {
    return this.app.page.getByRole('main').getByRole('group', { name: table, exact: true }).getByRole('button');
  }

  /** Runs the palette's best match. */
  async command(text: string): Promise<void> {
    const { keyboard } = this.app.page;
    await keyboard.press('ControlOrMeta+K');
    await expect(this.dialog.getByRole('combobox')).toBeFocused();
    await keyboard.type(text);
    await expect(this.dialog.getByRole('option', { selected: true })).toContainText(text, { ignoreCase: true });
    await keyboard.press('Enter');
  }

  async downloaded(act: () => Promise<unknown>): Promise<{ name: string; path: string; text: string }> {
    const [download] = await Promise.all([this.app.page.waitForEvent('download'), act()]);
    const path = await download.path();
    return { name: download.suggestedFilename(), path, text: readFileSync(path, 'utf8') };
  }

  async exported(menu: string, item: string): Promise<string> {
    await this.app.button(menu).click();
    return (await this.downloaded(() => this.app.page.getByRole('menuitem', { name: item }).click())).text;
  }
}
