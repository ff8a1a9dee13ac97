import { expect, test } from 'vitest';
import { CancelledError } from '../../core/errors.ts';
import { Formulas } from '../build/formulas.ts';
import { sceneWith, sessionOn } from '../testing/scenes.ts';
import type { Scene } from '../types.ts';
import { manufacture } from './manufacture.ts';
import { coarsened } from './meshes.ts';
import { fittedOrder } from './orders.ts';
import { refineAndSolve } from './refinement.ts';

const PLANE = { axes: [0, 1], dimension: 2 };
const WAVE = 'sin(2*x)*cos(3*y) + x*y';

async function study(changes: Partial<Scene>, exact: string, levels = 4, methods = ['hybrid']) {
  const scene = sceneWith({ mesh: { grid: [4, 4] }, ...changes });
  const session = sessionOn();
  const made = manufacture(scene, (await session.build(scene)).problem.mesh, exact);
  const results = await refineAndSolve(session, made, { methods, levels });
  const orders = (k = 0) =>
    (['pressure', 'velocity', 'means'] as const).map((norm) => fittedOrder(results, k, norm));
  return { made, results, orders };
}

const near = (orders: number[]) => orders.map((order) => expect.closeTo(order, 0.7));

test('the source is the one worked out by hand', () => {
  const scene = sceneWith({
    parameters: { a: 3 },
    permeability: [
      ['a + x', 1],
      [1, 2],
    ],
  });
  const { source } = manufacture(scene, PLANE, 'x^2*y^2');
  const [x, y] = [0.3, 0.8];
  const expected = -(2 * x * y * y + (3 + x) * 2 * y * y + 8 * x * y + 4 * x * x);
  expect(new Formulas(scene).compile(source, '').at(Float64Array.of(x, y, 0))[0]).toBeCloseTo(
    expected,
    13,
  );
});

test.each<[string, Partial<Scene>]>([
  ['given pressures and fluxes', {}],
  [
    'a K that varies and turns',
    { permeability: { principal: ['3 + x*y', 1], angle: '20 + 30*x' } },
  ],
  ['a Robin side', { boundary: { ymax: { robin: { conductance: 3, pressure: 0 } } } }],
  ['a closed domain', { boundary: {} }],
  [
    'a drawing with a hole',
    {
      mesh: {
        outline: [
          [0, 0],
          [1, 0],
          [0.8, 1],
          [0, 0.9],
        ],
        holes: [
          [
            [0.3, 0.3],
            [0.6, 0.3],
            [0.4, 0.6],
          ],
        ],
        cellSize: 0.3,
      },
      boundary: { xmin: { pressure: 0 } },
    },
  ],
])('RT0 has orders 1, 1 and 2 with %s', async (_, changes) => {
  expect((await study(changes, WAVE)).orders()).toEqual(near([1, 1, 2]));
});

test('an extruded mesh is refined along all three axes', async () => {
  const mesh = {
    grid: [3, 3],
    cell: 'quadrilateral',
    extrude: { height: 1, layers: 3 },
  } as Scene['mesh'];
  const { results, orders } = await study(
    { mesh, permeability: [1, 2, 3] },
    'sin(x + z)*exp(y*z)',
    3,
  );
  expect(results.map(({ cells }) => cells)).toEqual([27, 216, 1728]);
  expect(orders()).toEqual(near([1, 1, 2]));
});

test('higher-order methods reach their rates, flux sides included', async () => {
  const { orders } = await study({}, WAVE, 3, ['rt1', 'bdm1']);
  expect(orders(0).slice(0, 2)).toEqual(near([2, 2]));
  expect(orders(1).slice(0, 2)).toEqual(near([1, 2]));
});

test('a linear pressure has an exact velocity, and the error of its cell means', async () => {
  const { results, orders } = await study(
    { mesh: { grid: [4, 4], cell: 'quadrilateral' } },
    '3*x',
    2,
  );
  expect(orders()).toEqual([expect.closeTo(1, 6), 'exact', 'exact']);
  expect(results[0].outcomes[0]).toMatchObject({
    pressure: expect.closeTo(0.75 / Math.sqrt(12), 9),
  });
});

test('a K that jumps is flagged, and converges if the flux is continuous', async () => {
  const layers = { permeability: 'x < 0.5 ? 1 : 10' };
  const matched = await study(layers, '(x < 0.5 ? 1 : 0.1)*(x - 0.5)*cos(y)');
  expect(matched.made.notices.join()).toContain('K is not differentiable');
  expect(matched.orders()[1]).toBeGreaterThan(0.9);
  expect((await study(layers, 'x')).orders()[1]).toBeLessThan(0.1);
});

test('a K that is data is replaced, and the user is told', () => {
  const scene = sceneWith({ permeability: { random: { seed: 1, length: 0.2 } }, gravity: [0, -1] });
  const made = manufacture(scene, PLANE, WAVE, '1 + x');
  expect(made.scene.permeability).toBe('1 + x');
  expect(made.notices.join()).toMatch(/has no derivative.*Left out: gravity/);
});

test('faults name their place, and one method that cannot run leaves the others', async () => {
  expect(() => manufacture(sceneWith(), PLANE, 'sin(q)')).toThrow(
    /^exact pressure: unknown name "q" at character 5/,
  );
  await expect(study({}, 'ln(x)')).rejects.toThrow(
    /exact pressure: the value is infinite on the face/,
  );
  const { results } = await study({}, WAVE, 2, ['none-such', 'hybrid']);
  expect(results[1].outcomes).toEqual([expect.stringContaining('none-such'), expect.any(Object)]);
});

test('a study stops when its signal fires', async () => {
  const controller = new AbortController();
  const hooks = { signal: controller.signal, onLevel: () => controller.abort() };
  const plan = { methods: ['hybrid'], levels: 7 };
  await expect(
    refineAndSolve(sessionOn(), manufacture(sceneWith(), PLANE, WAVE), plan, hooks),
  ).rejects.toThrow(CancelledError);
});

test('only a large plain grid is coarsened', () => {
  expect(coarsened({ grid: [160, 96] }, 30_720, 150)).toMatchObject({
    mesh: { grid: [10, 6] },
    cells: 120,
  });
  expect(coarsened({ grid: [4, 4] }, 32, 150)).toBeUndefined();
  expect(coarsened({ file: 'a.msh' }, 9000, 150)).toBeUndefined();
});
