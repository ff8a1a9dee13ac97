import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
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

const RELEASED = readFileSync('e2e/released/link-1.txt', 'utf8').trim();

function fragmentOf(scene: object): string {
  return `#scene=1.${deflateSync(JSON.stringify(scene)).toString('base64url')}`;
}

test.describe('sharing', { tag: '@no-webgpu' }, () => {
  test('a link gives a colleague the same scene, data and view', async ({
    app,
    page,
    context,
    browser,
  }) => {
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await app.open(BEDS, { files: BED_FILES });
    const flow = await paintBarrier(app);
    await page.getByLabel('Colour by').selectOption('speed');
    await app.runCommand('View', 'Zoom in');
    const corner = await app.locate([0, 0]);
    await page.getByRole('button', { name: 'Share' }).click();
    await page.getByLabel('Title').fill(MARKUP);
    await page.getByRole('button', { name: 'Copy link' }).click();
    await expect(page.getByRole('button', { name: 'Copied link' })).toBeVisible();
    await expectAccessible(page);
    const link = await page.evaluate(() => navigator.clipboard.readText());

    const colleague = new App(await browser.newPage());
    await colleague.page.goto(link);
    await expectFlow(colleague, flow);
    await expect(colleague.page.getByLabel('Colour by')).toHaveValue('speed');
    expect(await colleague.locate([0, 0])).toEqual(corner);
    await expect(colleague.page.locator('.scene-title')).toHaveText(MARKUP);
    expect(await colleague.page.evaluate(() => 'ran' in window)).toBe(false);
    await colleague.page.close();
  });

  test('bad links get a message, fetch and run nothing, and leave the autosave alone', async ({
    app,
    page,
    context,
    baseURL,
  }) => {
    await app.open(UNIT_SQUARE);
    const flow = await paintBarrier(app);
    await autosaved(page);
    const before = await stored(page);
    await page.goto('./icon.svg');
    await page.goto(`./${RELEASED.slice(0, -9)}`);
    await expect(app.notices).toContainText('cut off');
    await expectFlow(app, flow);

    const requests: string[] = [];
    context.on('request', (request) => requests.push(request.url()));
    const faults: [object, string][] = [
      [{ description: ' '.repeat(5e6) }, 'more than 4 MB'],
      [{ permeability: { file: `${baseURL}bait.csv` } }, 'is not open'],
      [{ permeability: 'constructor.constructor("self.ran=1")()' }, 'permeability'],
      [{ permeability: { regions: { [MARKUP]: 1 } } }, '<img src=x'],
    ];
    for (const [change, message] of faults) {
      await page.goto(`./${fragmentOf({ ...UNIT_SQUARE, ...change })}`);
      await expect(app.notices).toContainText(message);
      await app.notices.getByRole('button', { name: 'Dismiss' }).click();
    }
    await expectFlow(app, flow);
    expect(
      requests.filter((url) => !/^(assets\/|icon\.svg$)/.test(url.replace(baseURL!, ''))),
    ).toEqual([]);
    for (const scope of [page, ...page.workers()])
      expect(await scope.evaluate('"ran" in self')).toBe(false);
    expect(await stored(page)).toEqual(before);

    await page.goto(`./${RELEASED}`);
    await expectFlow(app, 2);
    await expect(page.getByLabel('Colour by')).toHaveValue('pressure');
    await autosaved(page);
    expect(await stored(page)).toEqual(expect.arrayContaining(before));
  });

  test('a scene too large for a link is offered as a file', async ({ app, page }) => {
    const files = {
      'data/k.csv': Array.from(
        new Uint32Array(Uint8Array.from(randomBytes(4e4)).buffer),
        (k) => 1e9 + k,
      ).join('\n'),
    };
    await app.open({ ...BEDS, permeability: { file: 'data/k.csv', grid: [100, 100] } }, { files });
    await page.getByRole('button', { name: 'Share' }).click();
    await expect(page.getByRole('dialog')).toContainText('too large for a link');
    const { bytes } = await downloaded(page, page.getByRole('button', { name: 'Save as a file' }));
    expect(atob(JSON.parse(String(bytes)).files['data/k.csv'])).toBe(files['data/k.csv']);
  });

  test('an embed can be painted on, and never opens the visitor’s store', async ({
    app,
    page,
    context,
  }) => {
    await app.open({ ...UNIT_SQUARE, title: MARKUP });
    await page.getByRole('button', { name: 'Share' }).click();
    const field = page.getByLabel('Embed', { exact: true });
    await expect(field).toHaveValue(/^<iframe/);
    const body = `<!doctype html><body style="margin:0">${await field.inputValue()}`;
    await page.route('**/course.html', (route) =>
      route.fulfill({ body, contentType: 'text/html' }),
    );
    await page.goto('./course.html');
    await expect(page.locator('body > *')).toHaveCount(1);
    await expect(page.locator('iframe')).toHaveAttribute('title', MARKUP);

    const frame = page.frameLocator('iframe');
    await expect(frame.locator('.stage')).toHaveAttribute('data-status', 'solved');
    await frame.locator('.cells canvas').waitFor();
    await frame.getByRole('application', { name: 'Canvas' }).click();
    const flow = async () => Number(await frame.getByTestId('Flow in').getAttribute('value'));
    await expect.poll(flow).toBeLessThan(0.999);
    await expect(frame.locator('.stage')).toHaveAttribute('data-status', 'solved');
    expect(await page.evaluate(() => indexedDB.databases())).toEqual([]);

    const [tab] = await Promise.all([
      context.waitForEvent('page'),
      frame.getByRole('button', { name: 'Open in Darcylab' }).click(),
    ]);
    await expectFlow(new App(tab), await flow());
  });
});
