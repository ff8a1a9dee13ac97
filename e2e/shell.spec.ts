import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Point } from '../src/view/projection.ts';
import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';

test('the first screen is a medium already flowing, in under 500 kB of script @webgpu', async ({
  app,
  page,
  context,
  baseURL,
}) => {
  const scripts = new Set<string>();
  context.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await app.open();
  await expect(app.results.getByRole('status')).toHaveText('Converged');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(app.results.getByRole('img', { name: /residual/ }).locator('canvas')).toBeVisible();
  const colours = async () =>
    new Set(new Uint32Array(Uint8Array.from((await app.pixels()).data).buffer)).size;
  await app.locate([0, 0]);
  await expect.poll(colours).toBeGreaterThan(5000);

  const [worker] = page.workers();
  const imported = await worker.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => name),
  );
  for (const url of [worker.url(), ...imported]) if (url.endsWith('.js')) scripts.add(url);
  // The direct solver, the file readers and the mesher wait until they are needed.
  const early = /\/(factorise|png|read|sample|polygons|mesh-steps)-[^/]*$/;
  expect([...scripts].filter((url) => early.test(url))).toEqual([]);
  const bytes = [...scripts]
    .map((url) => gzipSync(readFileSync(`dist/app/${url.slice(baseURL!.length)}`)).length)
    .reduce((sum, size) => sum + size);
  console.log(`First load: ${scripts.size} scripts, ${Math.round(bytes / 1000)} kB gzipped`);
  expect(bytes).toBeLessThan(500_000);
});

test('both themes are accessible, and the choice is remembered @no-webgpu', async ({
  app,
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await app.open(UNIT_SQUARE);
  const backdrop = async () => (await app.colourAt([-0.15, 0.3]))[1];
  expect(await backdrop()).toBeLessThan(60);
  await expectAccessible(page);
  await app.showStep('Drive');
  await page.getByRole('button', { name: /^xmax p = 0/ }).click();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Light theme' }).click();
  expect(await backdrop()).toBeGreaterThan(200);
  await app.showPanel('Solver');
  await expect(page.getByLabel('Tolerance')).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keyboard and gestures' })).toBeVisible();
  await expectAccessible(page);
  await page.reload();
  await expect(page.getByRole('button', { name: 'Dark theme' })).toBeVisible();
});

test('it runs in a frame @no-webgpu', async ({ page, baseURL }) => {
  await page.route('**/host.html', (route) =>
    route.fulfill({
      contentType: 'text/html',
      body: `<iframe src="${baseURL}?scene=square.json" width="1000" height="600"></iframe>`,
    }),
  );
  await page.route('**/square.json', (route) => route.fulfill({ json: UNIT_SQUARE }));
  await page.goto('host.html');
  await expect(page.frameLocator('iframe').getByTestId('Flow in')).toHaveText('1');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true });

  test('one finger paints, two zoom, and the inspector is a sheet @no-webgpu', async ({
    app,
    page,
  }) => {
    await app.open(UNIT_SQUARE);
    const devtools = await page.context().newCDPSession(page);
    const touch = (type: 'touchStart' | 'touchMove' | 'touchEnd', ...points: Point[]) =>
      devtools.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
    await touch('touchStart', await app.locate([0.5, 0.1]));
    await touch('touchMove', await app.locate([0.5, 0.8]));
    await expect.poll(() => app.inflow()).toBeLessThan(0.75);
    await touch('touchEnd');
    await page.getByRole('button', { name: 'Undo' }).tap();

    const [left, right] = [await app.locate([0.4, 0.5]), await app.locate([0.6, 0.5])];
    const wide = [await app.locate([0.3, 0.5]), await app.locate([0.7, 0.5])];
    await touch('touchStart', left);
    await touch('touchStart', left, right);
    await touch('touchMove', ...wide);
    await touch('touchEnd');
    expect((await app.locate([0.6, 0.5]))[0]).toBeCloseTo(wide[1][0], 0);
    // The first finger's dab has left no trace.
    await expect.poll(() => app.inflow()).toBeCloseTo(1, 7);
    await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
    await expect(page.getByRole('button', { name: 'Redo' })).toBeEnabled();

    const mesh = page.getByRole('switch', { name: 'Mesh' });
    await expect(mesh).toBeHidden();
    await page.getByRole('tab', { name: 'View' }).tap();
    await mesh.tap();
    await expect(mesh).toBeChecked();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Inspector' }).tap();
    await expect(mesh).toBeHidden();
  });
});
