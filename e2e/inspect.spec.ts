import type { Locator, Page } from '@playwright/test';
import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';

const SQUARES = {
  ...UNIT_SQUARE,
  mesh: { grid: [2, 2], cell: 'quadrilateral' },
  view: { arrows: false },
};

const choose = (page: Page, name: string) =>
  page.locator('.inspect').getByRole('radio', { name, exact: true }).check();
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const valueOf = async (data: Locator) => Number(await data.getAttribute('value'));
const firstRow = (page: Page, name: string) =>
  page.getByRole('table', { name, exact: true }).locator('tbody tr').first().locator('data');

test('from an edge to its cell, its row, the solve and the spectrum @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open(SQUARES);
  await page.keyboard.press('k');
  const heading = page.getByTestId('element').getByRole('heading');
  await expect(heading).toContainText('Edge');

  await page.mouse.click(...(await app.locate([1, 0.8])));
  await expect(heading).toHaveText('Edge 11');
  await expect(page.getByTestId('element')).toContainText('(1, 0)');
  await expect(page.getByTestId('element')).toContainText('The pressure is given here');
  await expect(page.getByTestId('flux')).toHaveText('0.5');

  await page.mouse.click(...(await app.locate([0.25, 0.25])));
  await expect(firstRow(page, 'M')).toHaveText(['0.333', '0', '−0.167', '0']);
  await expect(firstRow(page, 'Condensed')).toHaveText(['2.5', '−1.5', '0.5', '−1.5']);
  await expect(page.getByRole('row', { name: 'Pressure' })).toContainText('0.75');
  await expectAccessible(page);

  await choose(page, 'Matrix');
  const sparsity = page.getByTestId('sparsity');
  await expect(sparsity).toContainText('Picked: cell 1, in row 9.');
  const plot = page.getByRole('application', { name: 'Sparsity plot' });
  const unlit = await app.colourAt([0.5, 0.15]);
  await plot.press('ArrowDown');
  await expect(sparsity).toContainText('Row 1 (edge 2), column 1 (edge 2): 0.6667');
  await expect.poll(() => app.colourAt([0.5, 0.15])).not.toEqual(unlit);
  await plot.press('Enter');
  await plot.press('+');
  await plot.blur();
  await expect(sparsity).toContainText('Picked: edge 2, in row 1.');
  await expect(sparsity).toContainText('rows 1–6');
  await expectAccessible(page);

  await page.getByRole('slider', { name: 'Number of cells' }).fill('1');
  await plot.press('ArrowDown');
  await expect(sparsity).toContainText('column 1 (edge 2): 0.3333');

  await choose(page, 'CG');
  await expect(app.results).toContainText('CG step 0');
  await expect.poll(() => valueOf(page.getByTestId('defect'))).toBeGreaterThan(0.1);
  expect(Math.abs((await app.inflow()) - 1)).toBeGreaterThan(0.1);
  await press(page, 'Play');
  await expect.poll(() => valueOf(page.getByTestId('defect'))).toBeLessThan(1e-9);
  await page.getByRole('slider', { name: 'Number of steps' }).fill('0');
  await expect(app.results).toContainText('CG step 0');

  await choose(page, 'Spectrum');
  await expect(app.results).toContainText('Converged');
  await expect.poll(() => app.inflow()).toBeCloseTo(1, 8);
  await choose(page, 'Schur');
  await page.getByRole('switch', { name: 'Divide by the cell volumes' }).check();
  await expect(page.getByTestId('Smallest |λ|')).toHaveText('12');

  await choose(page, 'Counts');
  await expect(page.getByTestId('counts')).toContainText('9 nodes − 12 edges + 4 cells');
});

test('a convergence study names a fault, fits slopes and can be stopped @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...UNIT_SQUARE, mesh: { grid: [4, 4] }, permeability: 2 });
  await app.showPanel('Inspect');
  await choose(page, 'Rates');
  const exact = page.getByLabel('Exact pressure');
  await exact.fill('x^3*q');
  await exact.press('Enter');
  await expect(page.getByText('unknown name "q" at character 5')).toBeVisible();
  await exact.fill('x^3');
  await exact.press('Enter');
  await expect(page.getByTestId('source')).toHaveText('-(12*x)');

  await page.getByLabel('Methods', { exact: true }).selectOption('rt1');
  await press(page, 'Run');
  const rates = page.getByTestId('rates');
  await expect(rates).toHaveAttribute('aria-busy', 'false');
  const slopes = async (name: RegExp) =>
    (await rates.getByRole('row', { name }).getByRole('cell').allTextContents())
      .slice(0, 2)
      .map(Number);
  expect(await slopes(/RT0/)).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  expect(await slopes(/RT1/)).toEqual([expect.closeTo(2, 1), expect.closeTo(2, 1)]);
  await expectAccessible(page);

  await page.getByLabel('Meshes').fill('7');
  await page.getByLabel('Meshes').press('Enter');
  await press(page, 'Run');
  await press(page, 'Stop');
  await expect(rates).toContainText('Stopped after');
});

test('the keyboard picks a cell of a solid @no-webgpu', async ({ app, page }) => {
  await app.open({ ...UNIT_SQUARE, mesh: { grid: [3, 3, 3] } });
  await app.chooseTool('Inspect');
  const heading = page.getByTestId('element').getByRole('heading');
  await expect(heading).toHaveText('Cell 14');
  await page.locator('.cells canvas').waitFor();
  await expect(page.getByRole('button', { name: 'Zoom in' })).toBeVisible();
  await app.canvas.press('ArrowUp');
  await app.canvas.press('Enter');
  await expect(heading).not.toHaveText('Cell 14');
  await expect(firstRow(page, 'M')).toHaveText(['1', '−0.5', '0', '0', '0', '0']);
  await expect(firstRow(page, 'Balance')).toHaveText('−0.1111');
});
