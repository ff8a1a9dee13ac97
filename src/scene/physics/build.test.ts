import { expect, test, vi } from 'vitest';
import { sessionOn } from '../testing/scenes.ts';
import type { PhysicsScene } from '../types.ts';
import { solvePhysicsScene } from './solve.ts';

vi.mock('../../methods/physics/catalogue.ts', async () => ({
  PHYSICS: [(await import('../../methods/physics/testing/echo.ts')).echo],
}));

const sceneWith = (changes: Partial<PhysicsScene>): PhysicsScene => ({
  version: 1,
  physics: 'echo',
  mesh: { grid: [4, 2], size: [2, 1], cell: 'quadrilateral' },
  ...changes,
});
const solve = (changes: Partial<PhysicsScene>) => solvePhysicsScene(sceneWith(changes));
const POINT = Float64Array.of(0.1, 0.2, 0);
const dab = { points: [[0.25, 0.25]], radius: 0.1 };

test('defaults fit the mesh, and the summary has totals and fields', async () => {
  const { summary, problem } = await solve({});
  expect(summary).toMatchObject({ physics: 'echo', converged: true, totals: { amount: 1 } });
  expect(summary.fields.shift.x).toEqual({ min: 1, max: 1, mean: 1 });
  expect(summary.fields.shift.y.max).toBe(0);
  expect(problem.conditions.every(({ kind }) => kind === 'open')).toBe(true);
});

test('formulas hold at points, in every type of coefficient', async () => {
  const { coefficients, settings } = (
    await solve({
      parameters: { a: 3 },
      coefficients: {
        ratio: { layers: { values: ['x/10', 0.3] } },
        spread: [
          ['1 + x', 'y/2'],
          ['y/2', 2],
        ],
        push: [0, 'a*y'],
        tone: ['x', 2],
        pitch: 'a',
      },
    })
  ).problem;
  const at = (id: string, cell = 0) => [...coefficients[id].at(cell, POINT)];
  expect(coefficients.ratio.values[0]).toBe(0.025);
  expect([at('ratio'), at('ratio', 7)]).toEqual([[0.01], [0.3]]);
  expect(at('spread')).toEqual([1.1, 2, 1.1, 0.1, 0, 0]);
  expect(at('push')).toEqual([0, 3 * 0.2, 0]);
  expect(at('tone')).toEqual([0.1, 2]);
  expect(settings.pitch).toBe(3);
});

test('a stroke paints its own coefficient only, over the formula, and can be erased', async () => {
  const strokes = [{ ...dab, coefficient: 'ratio', value: -0.5 }];
  const coefficients = { ratio: 'x/10' };
  const painted = (await solve({ coefficients, strokes })).problem.coefficients;
  expect([painted.ratio.at(0, POINT)[0], painted.ratio.at(1, POINT)[0]]).toEqual([-0.5, 0.01]);
  expect(painted.permeability.values[0]).toBe(1);
  const erased = await solve({
    coefficients,
    strokes: [...strokes, { ...dab, value: 7 }, { ...dab, coefficient: 'ratio', erase: true }],
  });
  expect(erased.problem.coefficients.ratio.at(0, POINT)[0]).toBe(0.01);
  expect(erased.problem.coefficients.permeability.values[0]).toBe(7);
});

test('an edit shares what it leaves alone', async () => {
  const session = sessionOn();
  const before = (await session.solvePhysics(sceneWith({}))).problem;
  const strokes = [{ ...dab, coefficient: 'ratio', value: 0 }];
  const after = (await session.solvePhysics(sceneWith({ strokes }))).problem;
  expect(after.coefficients.ratio).not.toBe(before.coefficients.ratio);
  expect(after.coefficients.spread).toBe(before.coefficients.spread);
  expect(after.conditions).toBe(before.conditions);
});

test('conditions go by name and by stretch, and their totals are summed', async () => {
  const { summary, problem } = await solve({
    conditions: {
      all: { spring: { rest: [1, 'y'] } },
      ymax: { pull: ['x', -1] },
      gap: { where: 'y > 0.9 && x < 1', open: true },
    },
  });
  expect(summary.boundaries.ymax).toEqual([1.5, -1]);
  expect(summary.boundaries.gap).toEqual([0, 0]);
  const spring = problem.conditions.find(({ name }) => name === 'all')!;
  expect([...spring.at(POINT), ...spring.at(POINT, 'rest')]).toEqual([1, 1, 0.2]);
});

test('a velocity may be the Darcy flow of the scene, and wells are point sources', async () => {
  const { summary } = await solve({
    permeability: 4,
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    coefficients: { push: 'darcy' },
  });
  expect(summary.fields.shift.x.mean).toBeCloseTo(2, 7);
  const { problem } = await solve({ wells: [{ at: [0.3, 0.4], rate: 5 }] });
  expect(problem.pointSources).toEqual([{ at: [0.3, 0.4, 0], strength: 5 }]);
});

test.each<[Partial<PhysicsScene>, RegExp]>([
  [{ physics: 'eco' }, /^physics: unknown physics "eco". Did you mean "echo"/],
  [{ coefficients: { ration: 1 } }, /^coefficients: unknown coefficient "ration". Did you mean/],
  [
    { coefficients: { ratio: 'x > 1.5 ? 0.5 : 0' } },
    /^coefficients.ratio: Ratio is 0.5 in cell 4 .*above -1 and below 0.5. At 0.5 it locks.$/,
  ],
  [{ coefficients: { ratio: [1, 2] } }, /^coefficients.ratio: must be one value/],
  [{ coefficients: { spread: [1, -1] } }, /^coefficients.spread: Spread is -1 .* be positive.$/],
  [
    {
      coefficients: {
        spread: [
          [1, 2],
          [2, 1],
        ],
      },
    },
    /^coefficients.spread: the tensor in cell 1 .* indefinite/,
  ],
  [{ coefficients: { push: [1, 2, 3] } }, /^coefficients.push: needs 2 entries/],
  [{ coefficients: { pitch: 'x' } }, /^coefficients.pitch: cannot depend on x/],
  [{ coefficients: { pitch: 0 } }, /^coefficients.pitch: Pitch is 0; it must be positive.$/],
  [{ strokes: [{ ...dab, coefficient: 'ratio', value: 1 }] }, /^strokes\[0\].value: Ratio is 1;/],
  [{ strokes: [{ ...dab, coefficient: 'rate', value: 1 }] }, /^strokes\[0\]: unknown coefficient/],
  [{ conditions: { xmid: { open: true } } }, /^conditions: unknown boundary "xmid"/],
  [{ conditions: { xmin: { pul: [1, 0] } } }, /^conditions.xmin: Echo has no condition "pul"/],
  [{ conditions: { xmin: { open: true, pull: true } } }, /^conditions.xmin: has both/],
  [{ conditions: { xmin: { open: 1 } } }, /^conditions.xmin.open: must be true/],
  [{ conditions: { xmin: { pull: 1 } } }, /^conditions.xmin.pull: must be a list/],
  [{ conditions: { xmin: { pull: ['1/x', 0] } } }, /^conditions.xmin.pull\[0\]: .* be finite/],
  [{ conditions: { xmin: { spring: { stiffness: -1 } } } }, /spring.stiffness: Stiffness is -1 at/],
  [{ solver: { method: 'hybrid' } }, /^solver.method: unknown method "hybrid". Known: auto, copy/],
])('%j is refused', async (changes, message) => {
  await expect(solve(changes)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test("what is made for Darcy's flow refuses another physics", async () => {
  const scene = { ...sceneWith({}), permeability: 1 };
  await expect(sessionOn().solve(scene)).rejects.toThrow(/for Darcy flow only/);
});
