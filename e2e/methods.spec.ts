import { expect, test, UNIT_SQUARE } from './support/index.ts';

const BARE = { arrows: false, contours: false, boundaryLabels: false };
const gap = (a: readonly number[], b: readonly number[]) =>
  Math.max(...a.map((value, k) => Math.abs(value - b[k])));

test('a method brings its diagnostics and fields, and takes them away @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({
    ...UNIT_SQUARE,
    mesh: { grid: [8, 8], cell: 'quadrilateral' },
    permeability: [
      [2, 1],
      [1, 2],
    ],
  });
  await app.showPanel('Solver');
  const menu = page.getByRole('combobox', { name: 'Method' });
  await expect(
    menu.locator('optgroup[label="Other discretisations"] option[value=two-point]'),
  ).toHaveCount(1);
  await menu.selectOption('two-point');
  await expect(page.getByTestId('largestSkew')).toHaveText('30');
  const colours = page.getByRole('combobox', { name: 'Colour by' });
  await colours.selectOption('skew');
  await expect(page.getByRole('img', { name: 'From 0 to 60' })).toBeVisible();

  await menu.selectOption('conforming');
  await expect(page.getByTestId('wallLeak')).toBeVisible();
  await expect(page.getByText('Converged', { exact: true })).toBeVisible();
  await expect(colours.locator('option[value=skew]')).toHaveCount(0);
});

test('a quadratic pressure is drawn inside one cell', async ({ app }) => {
  // p = x (1 - x) vanishes at all four nodes, and is even about the middle.
  await app.open({
    ...UNIT_SQUARE,
    mesh: { grid: [1, 1], cell: 'quadrilateral' },
    source: 2,
    boundary: { xmin: { pressure: 0 }, xmax: { pressure: 0 } },
    solver: { method: 'conforming', options: { degree: 2 } },
    view: { ...BARE, field: 'pressure' },
  });
  const at = (x: number, y: number) => app.colourAt([x, y]);
  await expect.poll(async () => gap(await at(0.5, 0.6), await at(0.1, 0.6))).toBeGreaterThan(60);
  expect(gap(await at(0.25, 0.7), await at(0.75, 0.4))).toBeLessThan(5);
});

test('higher-order, conforming and two-point methods iterate on WebGPU @webgpu', async ({
  app,
  page,
}) => {
  // Beds in series, of resistance 5/8.
  const scene = {
    ...UNIT_SQUARE,
    mesh: { grid: [16, 16] },
    permeability: 'x < 0.5 ? 4 : 1',
    view: BARE,
  };
  await app.open(scene, { backend: 'webgpu' });
  await app.showPanel('Solver');
  const report = page.getByRole('definition');
  for (const [method, label] of [
    ['rt1', /^RT1/],
    ['conforming', /^Conforming/],
    ['two-point', /^Two-point/],
  ] as const) {
    await page.getByRole('combobox', { name: 'Method' }).selectOption(method);
    await expect(report.filter({ hasText: label })).toBeVisible();
    await expect(report.filter({ hasText: /on WebGPU/ })).toBeVisible();
    expect(await app.inflow()).toBeCloseTo(1.6, 4);
  }
});
