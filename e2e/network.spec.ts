import { bookScene } from '../src/studies/vohralik/book.ts';
import { networkScene } from '../src/studies/pichot/scenes.ts';
import { expect, expectAccessible, test } from './support/index.ts';

test('a network is made, remeshed, and unfolded by a click @no-webgpu', async ({ app, page }) => {
  await app.open({ version: 1, mesh: { grid: [2, 2] }, permeability: 1 });
  await app.runCommand('File', /New scene/);
  await page.getByRole('combobox', { name: 'Domain' }).selectOption('polygons');
  await page.getByRole('button', { name: 'Create' }).click();
  await expect(page.getByText('3 of 3')).toBeVisible();
  await app.solved();
  const fitted = await app.inflow();
  expect(fitted).toBeGreaterThan(0);

  await page.getByRole('radio', { name: 'Staircases' }).check();
  await expect.poll(() => app.inflow()).not.toBe(fitted);
  await app.solved();
  const staircases = await app.inflow();
  expect(Math.abs(staircases / fitted - 1)).toBeLessThan(0.1);

  await app.chooseTool('Orbit');
  const card = page.getByRole('region', { name: 'Unfolded fracture' });
  // The faces of the new mesh come from a worker of their own.
  await expect(async () => {
    await app.canvas.click();
    await expect(card.getByRole('img', { name: 'The mesh of the fracture' })).toBeVisible({
      timeout: 2000,
    });
  }).toPass();
  await expect(card).toContainText(/Master|Slave/);
  await expectAccessible(page);
  await card.getByRole('slider', { name: 'Its cell size' }).press('End');
  await expect(
    page.getByRole('button', { name: 'Forget the sizes of single fractures (1)' }),
  ).toBeVisible();
  await expect.poll(() => app.inflow()).not.toBe(staircases);
});

for (const [name, scene] of Object.entries({
  mortars: networkScene(2, 24, 3, { cellSize: 0.2 }),
  junctions: bookScene(16),
})) {
  test(`${name} give the same flow on WebGPU as on the CPU @webgpu`, async ({ app, page }) => {
    const view = { streamlines: false };
    await app.open({ ...scene, view }, { backend: 'cpu' });
    const onCpu = await app.inflow();
    await app.open({ ...scene, view }, { backend: 'webgpu' });
    await expect(app.results).toHaveAttribute('data-verdict', 'converged');
    expect(Math.abs((await app.inflow()) / onCpu - 1)).toBeLessThan(1e-7);
    await app.showPanel('Solver');
    await expect(page.getByText(/^(\d+) \(\1 on WebGPU\)/)).toBeVisible();
  });
}

test('1,000 random fractures show progress, are cancelled, and solve @no-webgpu', async ({
  app,
  page,
}) => {
  test.skip(!process.env.DARCYLAB_FULL, 'DARCYLAB_FULL is not set');
  test.setTimeout(600_000);
  const scene = {
    ...networkScene(2, 1000, 10.8, { cellSize: 0.125 }),
    view: { streamlines: false },
  };
  await app.open({ ...scene, mesh: networkScene(2, 10, 2, { cellSize: 0.125 }).mesh });
  await app.runCommand('Edit', 'Edit as JSON');
  await page.locator('.source textarea').fill(JSON.stringify(scene));
  await expect(page.getByRole('progressbar', { name: 'Solve' })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel', exact: true }).click();
  await expect(app.results.getByRole('status')).toHaveText('Cancelled');

  await app.open(scene);
  await app.showStep('Domain');
  await expect(app.results).toHaveAttribute('data-verdict', 'converged');
  await expect(page.getByText(/^9\d\d of 1,000$/)).toBeVisible();
  const { inflow, outflow } = await app.totals();
  expect(outflow / inflow).toBeCloseTo(1, 6);
});
