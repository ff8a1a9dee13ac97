import { expect, test } from './support/index.ts';
import { paintAndCompare, totalsOf } from './support/physics.ts';

const BEAM = {
  version: 1,
  physics: 'elasticity',
  mesh: { grid: [16, 8], size: [2, 1], cell: 'quadrilateral' },
  coefficients: { gravity: [0, -1] },
  conditions: { xmin: { displacement: [0, 0] } },
  solver: { options: { boxes: 4 } },
  view: { deformed: false },
};

const PLANE_WAVE = {
  version: 1,
  physics: 'helmholtz',
  mesh: { grid: [12, 12], cell: 'quadrilateral' },
  coefficients: { frequency: 1, incident: 1, direction: 45 },
  solver: { options: { boxes: 3 } },
};

test('a beam painted soft sags more, and a macro cell bears its weight @no-webgpu', async ({
  app,
  page,
}) => {
  const { before, after } = await paintAndCompare(app, BEAM, [
    [0.4, 0.1],
    [0.4, 0.9],
  ]);
  expect(after['Largest displacement']).toBeGreaterThan(1.5 * before['Largest displacement']);

  await app.chooseTool('Free body');
  await page.mouse.click(...(await app.locate([0.2, 0.7])));
  const sums = page.getByRole('status', { name: 'Free body' });
  await expect(sums).toContainText('Left to the clamp');
  await page.mouse.click(...(await app.locate([1.7, 0.7])));
  await expect(sums).toContainText('Tractions(0, 0.25)');
  await expect(sums).toContainText('Net moment0');
});

test('a painted scatterer disturbs a plane wave, which a dial turns @no-webgpu', async ({
  app,
  page,
}) => {
  const { before, after } = await paintAndCompare(app, PLANE_WAVE, [
    [0.4, 0.3],
    [0.6, 0.6],
  ]);
  expect(before['Largest amplitude']).toBeCloseTo(1, 1);
  expect(after['Largest amplitude']).toBeGreaterThan(1.1);

  await app.showPanel('Solver');
  await page.getByRole('button', { name: 'Scattering by direction' }).click();
  const dial = page.getByRole('img', { name: /Scattered share by direction/ });
  const { width, height } = (await dial.boundingBox())!;
  await dial.click({ position: { x: 0.9 * width, y: height / 2 } });
  // Along the grid, constant fluxes are exact.
  const excess = async () => Math.abs((await totalsOf(app))['Largest amplitude'] - 1);
  await expect.poll(excess).toBeLessThan(0.2 * Math.abs(before['Largest amplitude'] - 1));
});
