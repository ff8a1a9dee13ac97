import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { countPixels, fact } from './flow-page.ts';
import { type App, expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';

/** Four beds with K = 1, 10, 100 and 1000 from the bottom up, which pass a flow of 277.75. */
const BEDS = { ...UNIT_SQUARE, mesh: { grid: [8, 8, 4] }, permeability: '10^floor(4*z)' };
const FROM_ABOVE = { orbit: { azimuth: 0, elevation: 90 } };

const caption = (page: Page) => page.getByText(/faces on show/);
const isStreamline = (r: number, g: number, b: number) => r < 140 && g > 190 && b > 235;
/** The two ends of the Rock map, however they are lit. */
const isTopBed = (r: number, _g: number, b: number) => r > 165 && r - b > 25;
const isBottomBed = (r: number, g: number, b: number) => g < 26 && b - r > 15 && b < 46;

/** Where the middle of the body is drawn, moved by some pixels. */
async function middle(app: App, right = 0, down = 0): Promise<[number, number]> {
  const [x, y] = await app.page.locator('.cells').evaluate((element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    const [above, after, below, before] = ['top', 'right', 'bottom', 'left'].map((side) =>
      parseFloat(getComputedStyle(element).getPropertyValue(`padding-${side}`)),
    );
    return [left + (before + width - after) / 2, top + (above + height - below) / 2];
  });
  return [x + right, y + down];
}

test('a solid is drawn, turned, cut and threaded with streamlines', async ({
  app,
  page,
  hasWebGpu,
}) => {
  await app.open({ ...BEDS, view: FROM_ABOVE });
  await expect(page.locator('.cells canvas')).toHaveAttribute(
    'data-renderer',
    hasWebGpu ? 'webgpu' : 'webgl2',
  );
  await expect(caption(page)).toHaveText('256 faces on show');
  await expect.poll(() => countPixels(app, isTopBed)).toBeGreaterThan(30_000);
  expect(await countPixels(app, isBottomBed)).toBeLessThan(500);

  await page.mouse.move(...(await middle(app)));
  await page.mouse.down();
  await page.mouse.move(...(await middle(app, 0, -200)));
  await page.mouse.up();
  await expect.poll(() => countPixels(app, isBottomBed)).toBeGreaterThan(5000);

  await page.getByRole('radio', { name: 'Inside' }).check();
  expect(await countPixels(app, isStreamline)).toBeLessThan(50);
  await page.getByRole('switch', { name: 'Streamlines' }).click();
  await expect.poll(() => countPixels(app, isStreamline)).toBeGreaterThan(2000);
});

test('slices, layers, clipping and thresholds show the right cells @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...BEDS, view: FROM_ABOVE });
  await page.getByRole('radio', { name: 'Slices' }).check();
  await expect(caption(page)).toHaveText('128 faces on show');
  await page.getByRole('switch', { name: 'Slice across z' }).click();
  await expect(caption(page)).toHaveText('64 faces on show');

  await page.getByRole('radio', { name: 'Layer' }).check();
  await expect(caption(page)).toHaveText('Layer 4 of 4: 160 faces on show');
  for (const key of ',,,') await page.keyboard.press(key);
  await expect(caption(page)).toContainText('Layer 1 of 4');
  await expect.poll(() => countPixels(app, isBottomBed)).toBeGreaterThan(30_000);

  await page.getByRole('radio', { name: 'Block' }).check();
  await page.getByRole('button', { name: 'Threshold' }).click();
  await page.getByRole('slider', { name: 'K at least' }).fill('50');
  await expect(caption(page)).toHaveText('192 faces on show');
  await page.getByRole('button', { name: 'Clipping' }).click();
  await page.getByRole('slider', { name: 'To x' }).fill('0.45');
  await expect(caption(page)).toHaveText('112 faces on show');
  await expectAccessible(page);
});

test('one layer is painted and probed, and a side is given a pressure @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...BEDS, view: { ...FROM_ABOVE, cutaway: 'layer', layer: 3 } });
  await expect(caption(page)).toContainText('Layer 3 of 4');
  await app.chooseTool('Brush');
  await page.getByRole('slider', { name: 'Size' }).fill('100');
  await page.mouse.move(...(await middle(app, 0, -40)));
  await page.mouse.down();
  await page.mouse.move(...(await middle(app, 0, 40)), { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => app.inflow()).toBeLessThan(270);

  await app.chooseTool('Probe');
  const permeability = fact(page.getByRole('status', { name: 'Probe' }), 'Permeability');
  for (const [key, value] of [
    ['i', '0.001'],
    ['.', '1000'],
    [',', '0.001'],
    [',', '10'],
  ]) {
    await page.keyboard.press(key);
    await page.mouse.move(...(await middle(app, 5, 5)));
    await expect(permeability).toHaveText(value);
  }

  await page.getByRole('radio', { name: 'Block' }).check();
  await expect(caption(page)).toHaveText('256 faces on show');
  await app.chooseTool('Boundary');
  await page.mouse.click(...(await middle(app, 40, 40)));
  await page
    .getByRole('dialog', { name: 'Boundary zmax' })
    .getByRole('radio', { name: 'Pressure' })
    .check();
  await expect.poll(() => app.inflow()).toBeGreaterThan(1000);
});

test.describe(() => {
  test.use({ hasTouch: true });

  test('tetrahedra turn by keyboard and by touch, and are traced by a tap @no-webgpu', async ({
    app,
    page,
  }) => {
    await app.open({
      ...BEDS,
      mesh: { grid: [4, 4, 4], cell: 'tetrahedron' },
      view: { orbit: { azimuth: 0, elevation: 0 } },
    });
    const outlet = page.getByRole('button', { name: 'xmax: p = 0' });
    await expect(caption(page)).toHaveText('192 faces on show');
    await expect(outlet).toBeHidden();
    await app.canvas.focus();
    for (let k = 0; k < 3; k++) await page.keyboard.press('ArrowLeft');
    await expect(outlet).toBeVisible();

    const touch = await page.context().newCDPSession(page);
    const [x, y] = await middle(app, -80, 80);
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
    await touch.send('Input.dispatchTouchEvent', {
      type: 'touchMove',
      touchPoints: [{ x: x + 170, y }],
    });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expect(page.getByRole('button', { name: 'xmin: p = 1' })).toBeVisible();

    await app.chooseTool('Trace');
    await page.touchscreen.tap(...(await middle(app, 30, 20)));
    await expect(page.getByRole('list', { name: 'Traces' })).toContainText(/from xmin.*to xmax/);
  });
});

test('a tilted surface is drawn and traced @no-webgpu', async ({ app, page }) => {
  const nodes = '4\n1 0 0 0\n2 3 0 4\n3 3 3 4\n4 0 3 0';
  const cells = '2\n1 2 2 1 1 1 2 3\n2 2 2 1 1 1 3 4';
  const file = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes}\n$EndNodes\n$Elements\n${cells}\n$EndElements\n`;
  await app.open(
    { ...UNIT_SQUARE, mesh: { file: 'ramp.msh' }, view: FROM_ABOVE },
    { files: { 'ramp.msh': file } },
  );
  await expect(caption(page)).toHaveText('2 faces on show');
  await app.chooseTool('Trace');
  await page.mouse.click(...(await middle(app, 0, 30)));
  // Half of a slope of length 5, at a speed of 1/5.
  await expect(page.getByRole('list', { name: 'Traces' })).toContainText(
    /12.5 from xmin.*12.5 to xmax/,
  );
});

test('the layers of SPE10 can be viewed while it is being solved @no-webgpu', async ({
  app,
  page,
}) => {
  const data = process.env.DARCYLAB_DATA;
  test.skip(!data, 'DARCYLAB_DATA is not set.');
  const files = { 'k.dat.gz': readFileSync(join(data!, 'data/spe10/model2_perm.dat.gz')) };
  const mesh = { grid: [60, 220, 85], size: [1200, 2200, 170] };
  // With so weak a preconditioner, the solve outlasts the test on any machine.
  const solver = { method: 'hybrid', options: { preconditioner: 'jacobi' } };
  await app.visit(
    {
      ...UNIT_SQUARE,
      mesh,
      permeability: { file: 'k.dat.gz' },
      solver,
      view: { cutaway: 'layer' },
    },
    { files },
  );
  await expect(caption(page)).toHaveText('Layer 85 of 85: 26,960 faces on show', {
    timeout: 240_000,
  });
  await expect(page.locator('.legend')).toContainText('1e4');
  for (const layer of [84, 36, 1]) {
    await page.getByRole('slider', { name: 'Layer' }).fill(`${layer}`);
    await expect(caption(page)).toContainText(`Layer ${layer} of 85`);
  }
  await expect(page.locator('.stage')).toHaveAttribute('data-status', 'solving');
});
