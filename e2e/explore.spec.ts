import { readdirSync } from 'node:fs';
import type { Locator } from '@playwright/test';
import { PNG } from 'pngjs';
import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import { autosaved, downloaded, expectFlow, MARKUP, paintBarrier } from './support/keeping.ts';

const valuesIn = (place: Locator) =>
  place.locator('data').evaluateAll((all) => all.map((one) => Number(one.getAttribute('value'))));

function readCsv(bytes: Buffer): Record<string, number>[] {
  const [header, ...rows] = String(bytes)
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, k) => [name, Number(row[k])])));
}

const RANDOM = { random: { seed: 1, variance: 1, length: 0.2 } };

test('a gallery scene opens with its view, and earlier work can be restored @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open(UNIT_SQUARE);
  const flow = await paintBarrier(app);
  await app.runCommand('Explore', 'Gallery');
  const count = readdirSync('src/scene/gallery').filter((name) => name.endsWith('.json')).length;
  await expect(page.locator('.gallery img[src]')).toHaveCount(count);
  await expectAccessible(page);
  await page.getByRole('button', { name: /sheet pile/ }).click();
  await expect(app.notices).toContainText('flow net');
  await expect(page.getByRole('switch', { name: 'Flow net' })).toBeChecked();
  await autosaved(page);
  await app.runCommand('File', 'Recent');
  await page.getByRole('dialog').getByText('1 stroke').click();
  await expectFlow(app, flow);
});

test('two scenes, meshes and methods are compared', async ({ app, page }) => {
  await app.open({ ...UNIT_SQUARE, title: MARKUP });
  await app.runCommand('Explore', 'Pin this scene');
  // p = 3 (1 - x) against 1 - x, on unrelated meshes.
  const boundary = { xmin: { pressure: 3 }, xmax: { pressure: 0 } };
  const mesh = { grid: [10, 7], cell: 'quadrilateral' };
  await app.drop({ 'steep.json': JSON.stringify({ ...UNIT_SQUARE, mesh, boundary }) });
  await expectFlow(app, 3);
  await app.runCommand('Explore', /^Compare/);
  const difference = page.getByRole('region', { name: 'Difference' });
  const largest = async () => (await valuesIn(difference))[0];
  await expect.poll(largest).toBeCloseTo(2 * 0.95, 6);
  const flows = await valuesIn(page.getByRole('row', { name: /^Flow in/ }));
  [1, 3, 2].forEach((flow, k) => expect(flows[k]).toBeCloseTo(flow, 6));
  await expect(page.getByLabel('Scene A')).toContainText(MARKUP);
  await expectAccessible(page);

  const maps = page.getByRole('application', { name: /^Map of/ });
  const isRed = async () => {
    const { data, width, height } = PNG.sync.read(await maps.nth(2).screenshot());
    const at = 4 * (width * (height >> 1) + Math.round(0.35 * width));
    return data[at] > data[at + 2] + 60;
  };
  await expect.poll(isRed).toBe(true);
  await maps.first().press('+');
  await maps.first().press('ArrowRight');
  const camera = (await maps.first().getAttribute('data-camera'))!;
  expect(JSON.parse(camera).zoom).toBeCloseTo(1.4);
  expect(JSON.parse(camera).centre[0]).toBeGreaterThan(0.5);
  for (const k of [1, 2]) await expect(maps.nth(k)).toHaveAttribute('data-camera', camera);

  await page.getByLabel('Colours from').fill('-1');
  await page.keyboard.press('Enter');
  await page.getByLabel('Scene B').selectOption('pinned');
  await page.getByLabel('Method B').selectOption('saddle-point');
  await expect(page.getByRole('row', { name: /^Method/ })).toContainText('saddle-point');
  await expect.poll(largest).toBeLessThan(1e-6);
  await expect(page.getByRole('img', { name: 'From -1 to 2.85' })).toHaveCount(2);
});

test.describe('ensembles', { tag: '@no-webgpu' }, () => {
  test('a sweep gives the exact response, mean and variance', async ({ app, page }) => {
    const boundary = { xmin: { pressure: 'h' }, xmax: { pressure: 0 } };
    const parameters = { h: { value: 1, min: 1, max: 9 } };
    await app.open({
      ...UNIT_SQUARE,
      mesh: { grid: [4, 3, 2] },
      permeability: 2,
      parameters,
      boundary,
    });
    await app.runCommand('Explore', 'Ensemble');
    await page.getByRole('button', { name: 'Start 9 runs' }).click();
    await expect(page.getByText('Done 9 of 9')).toBeVisible();
    await page.getByLabel('Result', { exact: true }).selectOption('inflow');
    await expect(page.getByRole('img', { name: 'Flow in against h' })).toBeVisible();
    await expect(page.getByTestId('Mean')).toHaveText('10');
    await expect(
      page.getByRole('application', { name: 'Map of Variance over 9 runs' }),
    ).toBeVisible();
    await expectAccessible(page);

    const runs = readCsv(
      (await downloaded(page, page.getByRole('button', { name: 'Runs as CSV' }))).bytes,
    );
    expect(runs.map((run) => run['parameters.h'])).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    for (const run of runs) expect(run.inflow).toBeCloseTo(2 * run['parameters.h'], 5);
    const cells = readCsv(
      (await downloaded(page, page.getByRole('button', { name: 'Maps as CSV' }))).bytes,
    );
    expect(cells).toHaveLength(24);
    for (const cell of cells) {
      expect(cell['pressure.mean']).toBeCloseTo(5 * (1 - cell.x), 5);
      expect(cell['pressure.variance']).toBeCloseTo(7.5 * (1 - cell.x) ** 2, 5);
    }
  });

  test('Monte Carlo can be cancelled, and keeps the runs that ended', async ({ app, page }) => {
    await app.open({ ...UNIT_SQUARE, permeability: RANDOM });
    const flow = await app.inflow();
    await app.runCommand('Explore', 'Ensemble');
    await page.getByLabel('Seeds', { exact: true }).fill('10000');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Start 10,000 runs' }).click();
    await expect(page.getByRole('application', { name: /Variance over \d\d+ runs/ })).toBeVisible();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByText(/^Cancelled .* of 10,000/)).toBeVisible();
    await expect.poll(() => page.workers().length).toBe(1);
    await expect(page.getByRole('img', { name: /^Histogram/ }).locator('canvas')).toBeVisible();

    const runs = readCsv(
      (await downloaded(page, page.getByRole('button', { name: 'Runs as CSV' }))).bytes,
    );
    expect(runs.length).toBeLessThan(10_000);
    expect(new Set(runs.map(({ inflow }) => inflow)).size).toBe(runs.length);
    // The first seed is the scene's own.
    expect(runs[0].inflow).toBeCloseTo(flow, 6);
    const mean = runs.reduce((sum, run) => sum + run.effectivePermeability, 0) / runs.length;
    expect(Number(await page.getByTestId('Mean').getAttribute('value'))).toBeCloseTo(mean, 9);
  });
});
