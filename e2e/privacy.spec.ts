import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { sep } from 'node:path';
import { makeDatabase } from '../test/support/native';
import { App } from './support/app';
import { expect, test } from './support/fixtures';
import { PAGE_FOLDER, serveFolder } from './support/static-server';
import { settled, tourPanels } from './support/tour';
import { Workbench } from './support/workbench';

/** Another origin, which notes whatever reaches it. */
async function elsewhere() {
  const reached: string[] = [];
  const server = createServer((request, response) => {
    reached.push(request.url!);
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*', Connection: 'close' }).end();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    reached,
    url: `http://127.0.0.1:${(server.address() as { port: number }).port}/`,
    close: () => server.close(),
  };
}

const installed = (app: App) => app.page.waitForFunction(() => navigator.serviceWorker.controller !== null);

test.describe('with the service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('the page installs, works with its server gone, second engine included, and can reach no other origin', async ({
    page,
  }) => {
    const server = await serveFolder();
    const app = new App(page);
    const bench = new Workbench(app);
    await page.goto(server.url);
    await installed(app);
    server.close();
    const session = await page.context().newCDPSession(page);
    await session.send('Network.clearBrowserCache');
    await page.reload();

    const { installabilityErrors } = await session.send('Page.getInstallabilityErrors');
    expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);
    await app.openSample();
    await expect(app.flaggedCells.first()).toBeVisible();
    await app.drop(
      makeDatabase("CREATE VIRTUAL TABLE notes USING fts5(body); INSERT INTO notes VALUES ('far from a mast')"),
    );
    await expect(app.cell(1, 'body')).toBeVisible();
    await bench.run("SELECT highlight(notes, 0, '[', ']') FROM notes('mast')");
    await expect(bench.resultRow(1)).toHaveText(['far from a [mast]']);

    const other = await elsewhere();
    const reach = (url: string) =>
      fetch(url).then(
        () => 'reached',
        () => 'refused',
      );
    expect(await page.evaluate(reach, other.url)).toBe('refused');
    expect(await page.workers()[0]!.evaluate(reach, other.url)).toBe('refused');
    expect(other.reached).toEqual([]);
    other.close();
  });

  test('a whole visit asks only for files of the page, and stores none of the data', async ({
    page,
    context,
    pageUrl,
  }) => {
    const requests: string[] = [];
    context.on('request', (request) =>
      requests.push(`${request.method()} ${request.url()}${request.postData() ?? ''}`),
    );
    page.on('websocket', (socket) => requests.push(socket.url()));
    const app = new App(page);
    const bench = new Workbench(app);
    await page.goto(pageUrl);
    await installed(app);
    await app.openSample();
    await bench.editCell(1, 'title', 'confidential');
    await app.checked();
    await bench.exported('Export the findings', 'Save as JSON');
    await bench.exported('Export the rows', 'CSV of the whole table');
    await bench.searchAll('confidential');
    await expect(bench.hitsIn('hikes')).toHaveCount(1);
    await bench.run('SELECT title FROM hikes');
    await tourPanels(app, () => undefined);
    await bench.downloaded(() => bench.command('Save a copy'));

    const files = readdirSync(PAGE_FOLDER, { recursive: true }) as string[];
    const allowed = new Set(['', ...files].map((file) => `GET ${pageUrl}${file.replaceAll(sep, '/')}`));
    expect(requests.filter((request) => !allowed.has(request) && !request.startsWith('GET blob:'))).toEqual([]);
    expect(requests.some((request) => request.endsWith('.wasm'))).toBe(true);
    const kept = await context.storageState({ indexedDB: true });
    expect(kept.cookies).toEqual([]);
    expect(JSON.stringify(kept)).not.toContain('confidential');
    const cached = await page.evaluate(async () => {
      const stores = await Promise.all((await caches.keys()).map((name) => caches.open(name)));
      return (await Promise.all(stores.map((store) => store.keys()))).flat().map(({ url }) => `GET ${url}`);
    });
    expect(cached.filter((request) => !allowed.has(request))).toEqual([]);
  });
});

test.describe('without the policy to fall back on', () => {
  test.use({ bypassCSP: true });

  test('markup in a name, a value or a schema stays text, and a stored SVG runs nothing', async ({ app, page }) => {
    const other = await elsewhere();
    const markup = `<img data-stored src=${other.url}img>`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" data-stored="" onload="fetch('${other.url}load')"><script>fetch('${other.url}script')</script><image href="${other.url}image"/></svg>`;
    const schema = { title: markup, properties: { [markup]: { enum: [`${markup}!`], description: markup } } };
    const bench = new Workbench(app);
    const path = makeDatabase((db) => {
      db.exec(`CREATE TABLE "${markup}" ("${markup}" TEXT DEFAULT '${markup}' REFERENCES "${markup}", picture, doc);
        CREATE TABLE _json_schema (table_name, schema)`);
      db.prepare(`INSERT INTO "${markup}" VALUES (?, ?, ?)`).run(
        markup,
        Buffer.from(svg),
        JSON.stringify({ [markup]: markup }),
      );
      db.prepare('INSERT INTO _json_schema VALUES (?, ?)').run(markup, JSON.stringify(schema));
    });
    const expectOnlyText = async (where: string) => expect(await page.locator('[data-stored]').count(), where).toBe(0);

    await app.open(path);
    await expect(app.findings).toContainText(markup);
    await expect(app.cell(1, markup)).toHaveText(markup);
    for (const column of [markup, 'doc', 'picture']) {
      await app.cell(1, column).click({ position: { x: 12, y: 10 } });
      if (column === markup) await page.keyboard.press('Space');
      await expect(app.detail).toBeVisible();
      await settled(app);
      await expectOnlyText(column);
    }
    await expect(page.getByRole('region', { name: 'Value' }).locator('img')).toHaveJSProperty('naturalWidth', 9);
    await bench.editCell(1, markup, `${markup}?`);
    await bench.searchAll('<img');
    await expect(bench.hitsIn(markup).first()).toContainText(markup);
    await bench.run(`SELECT * FROM "${markup}"; SELECT [${markup}2]`);
    await expect(bench.results).toContainText(`no such column: ${markup}2`);
    await tourPanels(app, expectOnlyText);
    await page.keyboard.press('ControlOrMeta+K');
    await expect(bench.dialog).toContainText(markup);
    await expectOnlyText('the palette');
    expect(other.reached).toEqual([]);
    other.close();
  });
});
