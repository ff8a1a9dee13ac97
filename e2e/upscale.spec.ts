import type { Page } from '@playwright/test';
import { expect, expectAccessible, test } from './support/index.ts';
import { downloaded } from './support/keeping.ts';

const BEDS = {
  version: 1,
  mesh: { grid: [24, 24], cell: 'quadrilateral' },
  permeability: 'y < 0.5 ? 9 : 1',
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
};

const boundsOf = (page: Page): Promise<number[]> =>
  page
    .getByRole('table', { name: 'Bounds' })
    .locator('data')
    .evaluateAll((cells) => cells.map((cell) => Number(cell.getAttribute('value'))));

test('the bounds follow the brush, and a coarse grid can be saved and compared @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open(BEDS);
  await app.showPanel('Flow');
  await page.getByText('Homogenised tensor').click();
  await expect(page.getByRole('row', { name: /^Kyy/ })).toHaveText('Kyy1.81.8');
  await app.chooseTool('Brush');
  await app.drag([
    [0.5, 0.1],
    [0.5, 0.4],
  ]);
  await expect.poll(async () => (await boundsOf(page))[1]).toBeLessThan(4.9);
  const [lower, upper] = await boundsOf(page);
  expect(lower).toBeLessThan(upper);

  await page.getByText('Upscale to a coarse grid').click();
  await expect(page.getByRole('row', { name: /^Cells/ })).toHaveText('Cells5764');
  await expectAccessible(page);
  const saved = await downloaded(page, page.getByRole('button', { name: 'Save tensors' }));
  expect(saved.name).toBe('Scene-upscaled-to-2-2.vtu');
  await page.getByRole('button', { name: 'Compare maps' }).click();
  await expect(page.getByRole('row', { name: /^Cells/ }).last()).toContainText('5764');
  await expect(page.getByText(/on the cells of B/)).toBeVisible();
});

test('cell problems on WebGPU give the CPU’s bounds @webgpu', async ({ app, page }) => {
  const scene = {
    ...BEDS,
    mesh: { grid: [8, 8, 8] },
    permeability: 'sin(7*x + 3*z) * cos(5*y - 4*x) > 0.2 ? 100 : 1',
  };
  const found: number[][] = [];
  for (const backend of ['cpu', 'webgpu'] as const) {
    await app.open(scene, { backend });
    await app.showPanel('Flow');
    await page.getByText('Homogenised tensor').click();
    await expect(page.getByRole('img', { name: /nested ellipsoids/ })).toBeVisible({
      timeout: 120_000,
    });
    await expect(page.getByText(/^(\d+) of \1 iterations ran on WebGPU/)).toHaveCount(
      backend === 'cpu' ? 0 : 1,
    );
    found.push(await boundsOf(page));
  }
  const [cpu, gpu] = found;
  expect(cpu).toHaveLength(18);
  gpu.forEach((value, k) => expect(Math.abs(value - cpu[k])).toBeLessThan(1e-9 * cpu[0]));
});
