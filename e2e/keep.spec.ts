import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { App, expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import {
  autosaved,
  BED_FILES,
  BEDS,
  downloaded,
  expectFlow,
  MARKUP,
  paintBarrier,
  stored,
} from './support/keeping.ts';

const released = (name: string) => readFileSync(`e2e/released/${name}`, 'utf8').trim();

const ANOTHER = { 'sand.json': JSON.stringify({ ...UNIT_SQUARE, title: 'Uniform sand' }) };

test.describe('keeping work', { tag: '@no-webgpu' }, () => {
  test('scene, data and view outlast a reload and a crash', async ({ app, page, context }) => {
    await app.open(BEDS, { files: BED_FILES });
    const first = await paintBarrier(app);
    await page.getByLabel('Colour by').selectOption('speed');
    await autosaved(page);
    await page.unroute('**/scenes/**');
    await page.reload();
    await expectFlow(app, first);
    await expect(page.getByLabel('Colour by')).toHaveValue('speed');

    const second = await paintBarrier(app, 0.8);
    await autosaved(page);
    // The reloaded tab went on with its own record: that, and the file.
    expect(await stored(page)).toHaveLength(2);
    const session = await context.newCDPSession(page);
    session.send('Page.crash').catch(() => {});
    await page.waitForEvent('crash');
    const next = new App(await context.newPage());
    await next.open();
    await expectFlow(next, second);
  });

  test('two tabs, and a new scene, each leave the other work in Recent', async ({
    app,
    page,
    context,
  }) => {
    await app.open({ ...UNIT_SQUARE, title: MARKUP });
    const first = await paintBarrier(app);
    await autosaved(page);
    const other = new App(await context.newPage());
    await other.open();
    await expectFlow(other, first);
    const second = await paintBarrier(other, 0.8);
    await autosaved(other.page);
    await other.page.close();

    await page.reload();
    await expectFlow(app, first);
    await app.drop(ANOTHER);
    await expect(page).toHaveTitle(/Uniform sand/);
    await autosaved(page);
    await app.runCommand('File', 'Recent');
    const items = page.getByRole('dialog').getByRole('listitem');
    await expect(items).toContainText(['Uniform sand', '2 strokes', '1 stroke']);
    await expect(items.nth(1)).toContainText(MARKUP);
    await expectAccessible(page);
    await items
      .nth(2)
      .getByRole('button', { name: /^Delete/ })
      .click();
    await items.nth(2).getByRole('button', { name: 'Delete', exact: true }).click();
    await expect(items).toHaveCount(2);
    await items.nth(1).getByText('2 strokes').click();
    await expectFlow(app, second);
    expect(await page.evaluate(() => 'ran' in window)).toBe(false);
  });

  test('scenes that were only viewed make way, and edited work does not', async ({ app, page }) => {
    await app.open(BEDS, { files: BED_FILES });
    await paintBarrier(app);
    await autosaved(page);
    const work = await stored(page);
    for (let k = 1; k <= 12; k++) {
      await page.evaluate((hash) => (location.hash = hash), released('link-1.txt'));
      // The link leaves the address once its scene is stored.
      await page.waitForFunction(() => location.hash === '');
    }
    // Each of the ten has a record and its data.
    await expect.poll(() => stored(page)).toHaveLength(work.length + 2 * 10);
    expect(await stored(page)).toEqual(expect.arrayContaining(work));
  });

  test('a full store is reported, the file is offered, and saving resumes', async ({
    app,
    page,
  }) => {
    await app.open(UNIT_SQUARE);
    await page.evaluate(() => {
      const { put } = IDBObjectStore.prototype;
      addEventListener('room', () => (IDBObjectStore.prototype.put = put));
      IDBObjectStore.prototype.put = () => {
        throw new DOMException('', 'QuotaExceededError');
      };
    });
    await paintBarrier(app);
    await expect(app.notices).toContainText('storage is full');
    await expect(page.getByRole('button', { name: 'Not saved' })).toBeVisible();
    await expectAccessible(page);
    const { bytes } = await downloaded(
      page,
      app.notices.getByRole('button', { name: 'Save as a file' }),
    );
    expect(JSON.parse(String(bytes)).strokes).toHaveLength(1);

    await page.evaluate(() => dispatchEvent(new Event('room')));
    await paintBarrier(app, 0.8);
    await autosaved(page);
    expect(await stored(page)).toMatchObject([{ scene: { strokes: [{}, {}] } }]);
  });

  test('with a blocked store, work stays in Recent and leaving asks first', async ({
    app,
    page,
  }) => {
    await page.addInitScript(() => {
      IDBFactory.prototype.open = () => {
        throw new DOMException('Access is denied.', 'SecurityError');
      };
    });
    await app.open(UNIT_SQUARE);
    const flow = await paintBarrier(app);
    await expect(app.notices).toContainText('refuses to store it (Access is denied)');
    await app.drop(ANOTHER);
    await expect(page).toHaveTitle(/Uniform sand/);
    await page.getByRole('button', { name: 'Not saved' }).click();
    await page.getByRole('dialog').getByText('1 stroke').click();
    await expectFlow(app, flow);
    const [dialog] = await Promise.all([
      page.waitForEvent('dialog'),
      page.close({ runBeforeUnload: true }),
    ]);
    expect(dialog.type()).toBe('beforeunload');
    await dialog.accept();
  });

  test('a saved file gives the same flow in the app and on the command line', async ({
    app,
    page,
  }, info) => {
    await app.open(BEDS, { files: BED_FILES });
    const flow = await paintBarrier(app);
    const { name, bytes } = await downloaded(page, () => app.runCommand('File', 'Save as a file'));
    expect(name).toBe('Beds.json');
    writeFileSync(info.outputPath(name), bytes);
    const command = [
      '--import',
      'tsx',
      'src/cli/main.ts',
      'solve',
      info.outputPath(name),
      '--json',
    ];
    expect(JSON.parse(String(execFileSync(process.execPath, command))).inflow).toBeCloseTo(flow, 6);

    await app.drop({ 'scene-1.json': released('scene-1.json') });
    await expectFlow(app, 2);
    await expect(page.getByLabel('Colour by')).toHaveValue('pressure');
    await app.drop({ [name]: bytes });
    await expectFlow(app, flow);
  });

  test('the released autosave opens, unless it stopped the page last time', async ({
    app,
    page,
  }) => {
    await page.goto('./icon.svg');
    await page.evaluate(
      ({ database, store, records }) => {
        const opening = indexedDB.open(database);
        opening.onupgradeneeded = () => {
          const made = opening.result.createObjectStore(store);
          for (const key of Object.keys(records)) {
            for (const file of records[key].files ?? [])
              file[1] = new TextEncoder().encode(file[1]);
            made.put(records[key], key);
          }
        };
        return new Promise(
          (resolve) => (opening.onsuccess = () => resolve(opening.result.close())),
        );
      },
      JSON.parse(released('autosave-1.json')),
    );
    await app.open();
    await expectFlow(app, 2);
    await expect(page.getByLabel('Colour by')).toHaveValue('pressure');

    await page.goto('./icon.svg');
    await page.evaluate(() => sessionStorage.setItem('darcylab.restoring', 'work/1-2-3'));
    await app.visit();
    await expect(app.notices).toContainText('stopped while it was opening “Beds in series”');
  });
});
