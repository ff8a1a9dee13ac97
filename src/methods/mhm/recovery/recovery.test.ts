import { describe, expect, test } from 'vitest';
import type { Scene } from '../../../scene/types.ts';
import { solveTightly } from '../../../studies/solve-scene.ts';
import { relativeGap } from '../../testing/problems.ts';

const solve = (scene: Partial<Scene>, options = {}) =>
  solveTightly({
    version: 1,
    mesh: { grid: [12, 12] },
    permeability: 1,
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    ...scene,
    solver: {
      method: 'mhm-recovered',
      tolerance: 1e-8,
      options: { boxes: 3, degree: 0, workers: 0, ...options },
    },
  });
const figures = async (scene: Partial<Scene>, options = {}) =>
  (await solve(scene, options)).summary.diagnostics!;

const ROUGH = { permeability: { random: { seed: 2, length: 0.15, variance: 3 } } };
const EVERYTHING: Partial<Scene> = {
  permeability: { principal: ['1 + 5*x', 0.3], angle: 30 },
  source: 'x*y',
  gravity: [0, -1],
  wells: [{ at: [0.3, 0.62], pressure: 2, radius: 1e-3 }],
  boundary: {
    xmin: { flux: '-y' },
    xmax: { robin: { conductance: 2, pressure: 'y' } },
    ymax: { pressure: 'x' },
  },
};

describe.each([
  ['rough rock', ROUGH, {}],
  ['rough rock, plain means', ROUGH, { means: 'plain' }],
  [
    'quadrilaterals, cut into triangles',
    { ...ROUGH, mesh: { grid: [9, 9], cell: 'quadrilateral' } },
    { degree: 1 },
  ],
  ['wells, a tensor and every condition', EVERYTHING, { degree: 1 }],
  [
    'bisected cells',
    { ...EVERYTHING, mesh: { grid: [4, 4], jitter: 0.2, seed: 1 } },
    { macroCells: 'cells', refinement: 1, steps: 2 },
  ],
])('on %s', (_, scene, options) => {
  test('the flux has no jump, macro cells balance, and the bound holds', async () => {
    const own = await figures(scene, { ...options, reference: 'rt2' });
    expect(own.normalJump).toBeLessThan(1e-11);
    expect(own.macroImbalance).toBeLessThan(1e-11);
    expect(own.effectivity).toBeGreaterThan(1);
    expect((await figures(scene, { ...options, velocity: 'raw' })).normalJump).toBeGreaterThan(
      0.01,
    );
  });
});

test('a uniform flow is exact, on the cells of the user', async () => {
  const { summary, solution, built } = await solve(
    { mesh: { grid: [6, 6], cell: 'quadrilateral' } },
    { refinement: 1 },
  );
  expect(summary.diagnostics!.estimate).toBeLessThan(1e-11);
  expect(summary.massImbalance).toBeLessThan(1e-11);
  const exact = solution.pressure.map((_, cell) => 1 - built.problem.mesh.cellCentroids[3 * cell]);
  expect(relativeGap(solution.pressure, exact)).toBeLessThan(1e-11);
});

test('scaling K and the source together leaves the effectivity alone', async () => {
  const scaled = (k: number) =>
    figures({ permeability: `${k}*(1 + x)`, source: `${k}*sin(9*y)` }, { reference: 'rt2' });
  expect((await scaled(1e-6)).effectivity).toBeCloseTo((await scaled(1)).effectivity, 7);
});

test('weighted means keep η₁ small beside a barrier, and plain ones do not', async () => {
  const scene = { permeability: 'abs(x - 0.5) < 0.09 && abs(y - 0.5) < 0.25 ? 1e-6 : 1' };
  const darcyTerm = async (means: string) => (await figures(scene, { means })).eta1;
  expect(await darcyTerm('weighted')).toBeLessThan((await darcyTerm('plain')) / 10);
});

test('each step cuts macro cells, and the error falls', async () => {
  const [first, last] = [
    await solve(ROUGH, { reference: 'rt2' }),
    await solve(ROUGH, { reference: 'rt2', steps: 6 }),
  ];
  const counts = last.solution.report.adaptation!.map(({ unknowns }) => unknowns);
  expect(counts).toHaveLength(7);
  counts.slice(1).forEach((count, k) => expect(count).toBeGreaterThan(counts[k]));
  expect(last.summary.diagnostics!.error).toBeLessThan(first.summary.diagnostics!.error / 1.5);
  expect(last.summary.diagnostics!.estimate).toBeLessThan(first.summary.diagnostics!.estimate / 2);
});

test('what voids the bound, or the method, is said', async () => {
  expect((await solve({}, { macroCells: 'ells', boxes: 2 })).summary.notices.join()).toMatch(
    /8 of the macro cells are not convex/,
  );
  await expect(solve({}, { raise: 3 })).rejects.toThrow(/no more than the local degree k = 2/);
  await expect(
    solve({}, { macroCells: 'cells', degree: 1, localDegree: 1, raise: 0 }),
  ).rejects.toThrow(/local degree/);
  const [macro, micro] = [await figures(ROUGH), await figures(ROUGH, { scale: 'micro' })];
  expect(micro.eta3).toBeLessThan(macro.eta3);
});
