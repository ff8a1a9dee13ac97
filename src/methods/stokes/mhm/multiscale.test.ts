import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { sessionOn } from '../../../scene/testing/scenes.ts';
import type { PhysicsScene } from '../../../scene/types.ts';
import { mhm, solveFlow, valueAt } from '../testing/scenes.ts';

const SMOOTH_LID = { ymax: { velocity: ['16*(x*(1-x))^2', 0] } };
const VUG: PhysicsScene = {
  version: 1,
  physics: 'brinkman',
  mesh: {
    outline: [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1.3],
      [0, 1],
    ],
    holes: [
      [
        [1.3, 0.4],
        [1.6, 0.4],
        [1.5, 0.7],
      ],
    ],
    cellSize: 0.2,
  },
  permeability: 0.01,
  strokes: [{ points: [[0.6, 0.5]], radius: 0.3, value: 1e6 }],
  conditions: { xmin: { flux: -1 }, xmax: { pressure: 0 }, ymin: { slip: true } },
};

test.each(['usfem', 'taylor-hood'])(
  'with %s every pair of degrees is solved well, or explained',
  async (local) => {
    // A shear flow under a uniform pressure lies in every one of the spaces.
    const conditions = { all: { velocity: ['x + 2*y', '3*x - y'] } };
    const refused: string[] = [];
    for (const [macroCells, cell] of [
      ['cells', 'triangle'],
      ['cells', 'quadrilateral'],
      ['boxes', 'triangle'],
    ] as const) {
      for (const degree of [0, 1, 2, 3]) {
        for (const localDegree of [1, 2, 3, 4].filter((k) => Math.abs(k - degree - 0.5) < 2)) {
          const solver = mhm({ local, macroCells, degree, localDegree });
          const result = await solveFlow({
            mesh: { grid: macroCells === 'boxes' ? [4, 4] : [2, 2], cell, jitter: 0.1 },
            conditions,
            solver,
          }).catch((error) => error);
          if (result instanceof InputError) {
            expect(localDegree).toBeLessThan(degree + 2);
            expect(result.message).toMatch(/Raise the local degree|Taylor-Hood needs/);
            refused.push(`${macroCells} ${cell} ${degree} ${localDegree}`);
          } else
            expect(
              result.summary.diagnostics.estimate,
              JSON.stringify([cell, solver]),
            ).toBeLessThan(1e-8);
        }
      }
    }
    expect(refused).toContain('cells triangle 1 1');
    expect(refused).not.toContain('cells triangle 0 1');
    expect(refused).not.toContain('cells triangle 1 2');
  },
);

test.each([
  [{ xmin: { flux: '-y*(1-y)' }, xmax: { flux: 'y*(1-y)' } }],
  [{ xmin: { flux: -1 }, xmax: { flux: 1 }, ymin: { slip: true }, ymax: { slip: true } }],
  [{ xmin: { pressure: 1 }, xmax: { pressure: 0 } }],
] as const)(
  'Fortin and Soulie’s idle multipliers are removed under conditions %#',
  async (conditions) => {
    const { summary } = await solveFlow({
      conditions,
      solver: mhm({ macroCells: 'cells', local: 'taylor-hood' }),
    });
    expect(summary.diagnostics.skeletonEstimate).toBeLessThan(1e-10);
    expect(summary.diagnostics.divergence).toBeLessThan(1e-10);
  },
);

test.each([{}, { local: 'taylor-hood' }, { multipliers: 'continuous' }])(
  'macro cells of a drawn mesh balance, with %o',
  async (options) => {
    const { summary } = await solveFlow({
      ...VUG,
      solver: mhm({ boxes: 4, pieces: 2, ...options } as never),
    });
    const single = (
      await solveFlow({ ...VUG, solver: { method: 'taylor-hood', options: { degree: 3 } } })
    ).summary;
    expect(summary.diagnostics.macroImbalance).toBeLessThan(1e-11);
    expect(summary.diagnostics.forceImbalance).toBeLessThan(1e-11);
    expect(summary.boundaries.xmax).toBeCloseTo(1, 10);
    expect(summary.totals.dissipation / single.totals.dissipation).toBeCloseTo(1, 1);
  },
);

test('a stroke re-solves only the macro cells that it touches', async () => {
  const session = sessionOn();
  const scene: PhysicsScene = { ...VUG, mesh: { grid: [8, 8] }, solver: mhm({ boxes: 4 }) };
  await session.solvePhysics(scene);
  const painted = {
    ...scene,
    strokes: [...VUG.strokes!, { points: [[0.1, 0.1]], radius: 0.1, value: 1 }],
  };
  const { summary } = await session.solvePhysics(painted);
  expect(summary.diagnostics.localSolves).toBe(1);
  expect(summary.totals).toEqual((await solveFlow(painted)).summary.totals);
});

let reference: ReturnType<typeof solveFlow> | undefined;

async function velocityError(result: Awaited<ReturnType<typeof solveFlow>>) {
  const solver = { method: 'taylor-hood', options: { degree: 4 } };
  const exact = await (reference ??= solveFlow({
    mesh: { grid: [8, 8] },
    conditions: SMOOTH_LID,
    solver,
  }));
  const points = Array.from({ length: 100 }, (_, k) => [
    0.053 + (k % 10) / 10,
    0.057 + Math.floor(k / 10) / 10,
  ]);
  return Math.hypot(
    ...points.map((at) => valueAt(result, 'velocity', at)[0] - valueAt(exact, 'velocity', at)[0]),
  );
}

test.each([
  ['cells', { grid: [4, 4], cell: 'quadrilateral' }, {}],
  ['faces', { grid: [4, 4] }, {}],
  [
    'faces',
    {
      outline: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      cellSize: 0.25,
    },
    {},
  ],
  ['faces', { grid: [4, 4] }, { multipliers: 'continuous', local: 'taylor-hood' }],
])('adapting by %s lowers the estimate and the error (%#)', async (adapt, mesh, options) => {
  const solve = (steps: number) =>
    solveFlow({
      mesh,
      conditions: SMOOTH_LID,
      solver: mhm({ adapt, steps, ...options } as never),
    } as never);
  const [first, last] = [await solve(0), await solve(7)];
  const history = last.solution.report.adaptation!;
  expect(history).toHaveLength(8);
  expect(history[7].unknowns).toBeGreaterThan(history[0].unknowns);
  expect(history[7].estimate).toBeLessThan(history[0].estimate / 3);
  const [before, after] = await Promise.all([first, last].map(velocityError));
  expect(after).toBeLessThan(before / 3);
  expect(last.summary.diagnostics.macroCells > first.summary.diagnostics.macroCells).toBe(
    adapt === 'cells',
  );
  const { outline, values } = last.solution.skeleton!;
  expect(values.find(({ at }) => at === 'piece')!.values).toHaveLength(
    outline.facetStart.length - 1,
  );
  expect(last.summary.fields.estimate.min).toBeGreaterThan(0);
});

test('faces of a solid adapt too', async () => {
  const { solution, summary } = await solveFlow({
    mesh: { grid: [2, 2, 2] },
    conditions: { zmax: { velocity: ['x*(1-x)*y*(1-y)', 0, 0] } },
    solver: mhm({ degree: 0, steps: 2 }),
  });
  const history = solution.report.adaptation!;
  expect(history[2].unknowns).toBeGreaterThan(history[1].unknowns);
  expect(summary.diagnostics.macroImbalance).toBeLessThan(1e-11);
});
