import type { PNG } from 'pngjs';
import { type App, expect, expectAccessible, test } from './support/index.ts';
import { downloaded } from './support/keeping.ts';

const CHANNEL = {
  version: 1,
  mesh: { grid: [16, 16], cell: 'quadrilateral' },
  permeability: 'abs(y - 0.3) < 0.06 ? 100 : 1',
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
  view: { arrows: false, contours: false },
};
const SKELETON = [255, 122, 102];
const CONTOUR = [255, 184, 230];

function pixelsOf({ data }: PNG, colour: readonly number[]): number[] {
  const found: number[] = [];
  for (let at = 0; at < data.length; at += 4) {
    if (colour.every((channel, k) => Math.abs(data[at + k] - channel) < 20)) found.push(at);
  }
  return found;
}

const countOf = async (app: App, colour: readonly number[]) =>
  pixelsOf(await app.pixels(), colour).length;

test('a coarse skeleton is drawn, found wanting and refined @no-webgpu', async ({ app, page }) => {
  await app.open(CHANNEL);
  const fine = await app.inflow();
  await app.showPanel('Solver');
  await expect(page.getByRole('region', { name: 'Skeleton' })).toHaveCount(0);
  await page.getByRole('combobox', { name: 'Method' }).selectOption('mhm-rt0');
  await page.getByLabel('Boxes across').fill('4');
  await page.getByLabel('Boxes across').press('Enter');
  await expect.poll(() => countOf(app, SKELETON)).toBeGreaterThan(1000);

  const verdict = page.getByRole('status', { name: 'Against the fine scale' });
  await expect(verdict).toContainText('too coarse');
  await page.getByRole('button', { name: 'Error against unknowns' }).click();
  await expect(page.getByText('the two are the same')).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Use 2 pieces per face' }).click();
  await expect(verdict).toHaveText('The velocity is the fine-scale one.');
  expect((await app.inflow()) / fine).toBeCloseTo(1, 6);

  await page.getByRole('button', { name: 'Beside fine' }).click();
  await expect(page.getByLabel('Method A')).toHaveValue('mhm-rt0');
  const largest = page.getByRole('region', { name: 'Difference' }).locator('data');
  expect(Number(await largest.getAttribute('value'))).toBeLessThan(1e-6);
});

test('a basis function is stepped through, and follows the brush @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...CHANNEL, solver: { method: 'mhm-rt0', options: { boxes: 2 } } });
  await app.chooseTool('Basis function');
  const controls = page.getByRole('group', { name: 'Basis function', exact: true });
  await expect(async () => {
    await app.drag([[0.5, 0.2]]);
    await expect(controls).toContainText('Unknown 1 of 2', { timeout: 1000 });
  }).toPass();
  const contours = async () => String(pixelsOf(await app.pixels(), CONTOUR));
  await expect.poll(() => countOf(app, CONTOUR)).toBeGreaterThan(200);
  const first = await contours();
  await page.keyboard.press('u');
  await expect(controls).toContainText('Unknown 2 of 2');
  await expect.poll(contours).not.toBe(first);

  const second = await contours();
  await app.chooseTool('Brush');
  await app.drag([
    [0.4, 0.1],
    [0.4, 0.35],
  ]);
  await expect.poll(contours).not.toBe(second);
  await page.getByRole('button', { name: 'Hide the basis function' }).click();
  await expect(controls).toHaveCount(0);
});

test('adaptivity steps on and back, and its estimate is exported @no-webgpu', async ({
  app,
  page,
}) => {
  const options = { boxes: 2, boundaryFaces: 'coarse' };
  await app.open({ ...CHANNEL, solver: { method: 'mhm-hdiv-faces', options } });
  await app.showPanel('Solver');
  const section = page.getByRole('region', { name: 'Adaptivity' });
  const estimate = async () => Number(await section.locator('data').getAttribute('value'));
  const before = await estimate();
  await section.getByRole('button', { name: 'Adapt', exact: true }).click();
  await expect.poll(estimate).toBeLessThan(before);
  await section.getByRole('button', { name: 'Step back' }).click();
  await expect.poll(estimate).toBeCloseTo(before, 8);

  await expect(page.getByRole('group', { name: 'Colours of the skeleton' })).toBeVisible();
  await app.runCommand('File', 'Picture or clip');
  await page.getByRole('radio', { name: 'SVG' }).check();
  const { bytes } = await downloaded(page, page.getByRole('button', { name: 'Save SVG' }));
  expect(String(bytes)).toContain('>Estimated error<');
  // The top of the scale, on the faces of the worst macro cell.
  expect(String(bytes)).toMatch(/stroke="(#fffbc2|rgb\(255,? ?251,? ?194\))"/);
});
