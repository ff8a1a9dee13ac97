import { expect, test } from 'vitest';
import { solveWith } from '../../scene/testing/scenes.ts';
import { errorsOn, LINEAR } from '../testing/manufactured.ts';

const solver = { method: 'unstable-pair' };
const lens = '(x - 0.5)^2 + (y - 0.4)^2 < 0.06 ? 0.001 : 1';
const boundary = { xmin: { pressure: 1 }, xmax: { pressure: 0 } };
const run = (n, mesh, changes = {}) =>
  solveWith({ mesh: { grid: [n, n], ...mesh }, permeability: lens, boundary, solver, ...changes });

test('is consistent: on squares it is exact for a linear pressure, under every kind of boundary', async () => {
  const { velocity } = await errorsOn(LINEAR, { grid: [4, 4], cell: 'quadrilateral' }, solver);
  expect(velocity).toBeLessThan(1e-9);
});

test.each(['triangle', 'quadrilateral'])(
  'on a %s mesh its constant halves with h, while that of RT0 holds',
  async (cell) => {
    const [coarse, fine] = [await run(12, { cell }), await run(24, { cell })].map(
      ({ summary }) => summary,
    );
    expect(fine.diagnostics.infSup / coarse.diagnostics.infSup).toBeCloseTo(0.5, 1);
    // The least eigenvalue of the Laplacian here is π².
    expect(fine.diagnostics.stableInfSup).toBeCloseTo(Math.PI / Math.hypot(1, Math.PI), 3);
    expect(fine.notices.join()).toMatch(/This pair is unstable/);
  },
);

test('on triangles the flow locks, and the pressure gets worse as the mesh is refined', async () => {
  const [coarse, fine] = [await run(8, {}), await run(32, {})].map(
    ({ summary }) => summary.diagnostics,
  );
  expect(fine.flowRatio).toBeLessThan(0.8);
  expect(fine.pressureGap).toBeGreaterThan(3 * coarse.pressureGap);
});

test('the weakest mode on squares is a checkerboard', async () => {
  const { solution } = await run(8, { cell: 'quadrilateral' });
  const mode = solution.named.find(({ id }) => id === 'weakestMode').values;
  const signs = mode.map((value, cell) => Math.sign(value) * (-1) ** (cell + (cell >> 3)));
  expect(new Set(signs).size).toBe(1);
});

test('a crisscross mesh has spurious modes, which is a breakdown', async () => {
  const { summary } = await run(6, { diagonal: 'crisscross' });
  expect(summary.status).toBe('breakdown');
  expect(summary.diagnostics.infSup).toBe(0);
  expect(summary.notices[0]).toMatch(/pressure is not determined/);
  expect(Number.isFinite(summary.pressure.mean)).toBe(true);
});

test('the level of a closed box is no spurious mode', async () => {
  const { summary } = await run(8, { cell: 'quadrilateral' }, { boundary: {}, source: 'x - 0.5' });
  expect(summary.converged).toBe(true);
  expect(summary.diagnostics.infSup).toBeGreaterThan(0.1);
});

test('a well at a fixed pressure draws about what it does under RT0', async () => {
  const changes = { permeability: 1, wells: [{ at: [0.52, 0.52], pressure: -1 }] };
  const { summary } = await run(16, { cell: 'quadrilateral' }, changes);
  expect(summary.massImbalance).toBeLessThan(1e-12);
  const stable = await run(16, { cell: 'quadrilateral' }, { ...changes, solver: {} });
  expect(summary.wells[0].rate / stable.summary.wells[0].rate).toBeCloseTo(1, 1);
});
