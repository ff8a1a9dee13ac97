import { describe, expect, test } from 'vitest';
import { lagrange } from '../../elements/lagrange.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { MeshSpec, SolverSpec } from '../../scene/types.ts';
import { InverseConstant } from './inverse-constant.ts';
import { jetsOf } from './jets.ts';
import { Simplex } from './simplex.ts';
import { mhm, solveFlow, valueAt } from './testing/scenes.ts';

const projection = (options: SolverSpec['options']): SolverSpec => ({
  method: 'local-projection',
  options,
});
const QUADRATIC: Record<string, SolverSpec> = {
  'Taylor-Hood': {},
  'USFEM P2': { method: 'usfem', options: { degree: 2 } },
  'MHM with USFEM': mhm(),
  'MHM with Taylor-Hood, continuous': mhm({
    local: 'taylor-hood',
    multipliers: 'continuous',
    pieces: 2,
    localDegree: 3,
  }),
};
const LINEAR: Record<string, SolverSpec> = {
  'USFEM P1': { method: 'usfem' },
  'P1/P0': projection({ pressure: 'constant', correction: 'conforming' }),
  'P1/P1': projection({}),
  'P1/P1 discontinuous': projection({ pressure: 'discontinuous' }),
};
const square = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
] as [number, number][];
const MESHES: Record<string, MeshSpec> = {
  triangles: { grid: [4, 4], jitter: 0.2 },
  quadrilaterals: { grid: [4, 4], cell: 'quadrilateral', jitter: 0.2 },
  drawn: { outline: square, cellSize: 0.2 },
};

test.each([
  [2, 1 / 96],
  [3, 0.00335],
  [4, 0.00122],
])('the inverse constant of P%i', (degree, expected) => {
  const simplex = new Simplex(
    buildMesh(gridSource({ grid: [1, 1], size: [3, 3], cell: 'triangle' })),
  );
  simplex.moveTo(0);
  expect(
    new InverseConstant(jetsOf(lagrange(degree)(TRIANGLE), 2)).on(simplex) / expected,
  ).toBeCloseTo(1, 2);
});

describe.each(Object.entries(QUADRATIC))('%s', (_, solver) => {
  test.each(Object.entries(MESHES))('is exact for Poiseuille flow on %s', async (_, mesh) => {
    const coefficients = { viscosity: 0.5 };
    for (const xmin of [{ pressure: 4 }, { flux: '-4*y*(1-y)' }]) {
      const result = await solveFlow({
        mesh,
        solver,
        coefficients,
        conditions: { xmin, xmax: { pressure: 0 } },
      });
      const { converged, totals, boundaries } = result.summary;
      expect(converged).toBe(true);
      expect(boundaries.xmax).toBeCloseTo(2 / 3, 9);
      expect(totals.inflow).toBeCloseTo(2 / 3, 9);
      expect(totals.dissipation).toBeCloseTo(8 / 3, 8);
      expect(valueAt(result, 'velocity', [0.3, 0.2])[0]).toBeCloseTo(0.64, 9);
      expect(valueAt(result, 'pressure', [0.3, 0.2])[0]).toBeCloseTo(2.8, 8);
      expect(valueAt(result, 'vorticity', [0.3, 0.2])[0]).toBeCloseTo(-2.4, 8);
    }
  });

  test('is exact for a film that runs down a tilted wall, with a free-slip surface', async () => {
    const result = await solveFlow({
      mesh: {
        outline: [
          [0, 0],
          [1.6, 1.2],
          [1, 2],
          [-0.6, 0.8],
        ],
        cellSize: 0.4,
      },
      // On a jagged face only the finest pieces hold a linear stress exactly.
      solver: solver.method === 'mhm' ? mhm({ ...solver.options, pieces: 99 }) : solver,
      coefficients: { force: [1.6, 1.2] },
      conditions: {
        top: { where: '0.8*y - 0.6*x > 0.999', slip: true },
        ends: { where: 'abs(0.8*x + 0.6*y - 1) > 0.999', traction: [0, 0] },
      },
    });
    // At height s over the wall the speed is s (2 - s).
    expect(valueAt(result, 'velocity', [0.5, 1]).slice(0, 2)).toEqual(
      [0.6, 0.45].map((u) => expect.closeTo(u, 9)),
    );
  });
});

test.each(['taylor-hood', 'mhm'])(
  '%s is exact for Poiseuille flow between plates, in a solid',
  async (method) => {
    const { summary } = await solveFlow({
      mesh: { grid: [2, 2, 2], cell: method === 'mhm' ? 'prism' : 'hexahedron' },
      solver: method === 'mhm' ? mhm({ localDegree: 3 }) : {},
      conditions: {
        xmin: { pressure: 12 },
        xmax: { pressure: 0 },
        ymin: { slip: true },
        ymax: { slip: true },
      },
    });
    expect(summary.boundaries.xmax).toBeCloseTo(1, 9);
  },
);

describe.each(Object.entries({ ...LINEAR, ...QUADRATIC }))('%s', (_, solver) => {
  test('shears two layers in the ratio of their viscosities', async () => {
    const profile = { velocity: ['y < 0.5 ? 1.8*y : 0.8 + 0.2*y', 0] };
    const result = await solveFlow({
      solver,
      coefficients: { viscosity: { layers: { values: [1, 9] } } },
      conditions: { all: profile },
    });
    expect(valueAt(result, 'velocity', [0.4, 0.45])[0]).toBeCloseTo(0.81, 9);
    expect(valueAt(result, 'stress', [0.4, 0.7])[1]).toBeCloseTo(1.8, 8);
  });

  test('lets a viscous blob turn with the fluid round it', async () => {
    const result = await solveFlow({
      solver,
      strokes: [{ points: [[0.5, 0.5]], radius: 0.3, coefficient: 'viscosity', value: 1000 }],
      conditions: { all: { velocity: ['0.5 - y', 'x - 0.5'] } },
    });
    expect(valueAt(result, 'vorticity', [0.45, 0.55])[0]).toBeCloseTo(2, 8);
  });

  test('keeps a cavity closed, with a pressure of zero mean', async () => {
    const { summary, solution } = await solveFlow({
      solver,
      conditions: { ymax: { velocity: [1, 0] } },
    });
    expect(summary.totals.inflow).toBe(0);
    expect(summary.boundaries.ymax).toBeCloseTo(0, 12);
    expect(solution.flow!.pressure.reduce((sum, p) => sum + p)).toBeCloseTo(0, 9);
  });
});

test('a plug inflow loses nothing at the corners of the inlet', async () => {
  const conditions = { xmin: { flux: -1 }, xmax: { pressure: 0 } };
  for (const solver of Object.values(LINEAR)) {
    expect((await solveFlow({ solver, conditions })).summary.boundaries.xmax).toBeCloseTo(1, 12);
  }
});

test.each(['raviart-thomas', 'conforming'])(
  'the %s correction keeps a dye uniform',
  async (correction) => {
    const scene = { mesh: MESHES.drawn, conditions: { xmin: { flux: -1 }, ymax: { pressure: 0 } } };
    const solve = (own: string) =>
      solveFlow({ ...scene, solver: projection({ pressure: 'discontinuous', correction: own }) });
    const [raw, corrected] = [(await solve('none')).summary, (await solve(correction)).summary];
    expect(raw.fields.dye.max).toBeGreaterThan(1.2);
    expect(corrected.fields.dye).toMatchObject({
      min: expect.closeTo(1, 10),
      max: expect.closeTo(1, 10),
    });
    expect(corrected.diagnostics.divergence).toBeLessThan(1e-10);
  },
);

test('the continuous correction has no jumps', async () => {
  const result = await solveFlow({
    conditions: { ymax: { velocity: [1, 0] } },
    solver: projection({ pressure: 'constant', correction: 'conforming' }),
  });
  const [below, above] = [-1e-9, 1e-9].map((offset) =>
    valueAt(result, 'velocity', [0.9, 0.75 + offset]),
  );
  expect(above.slice(0, 2)).toEqual(below.slice(0, 2).map((u) => expect.closeTo(u, 6)));
});

test.each([
  [{ coefficients: { viscosity: -1 } }, /viscosity.*positive viscosity/s],
  [{ coefficients: { viscosity: 'x - 0.5' } }, /viscosity.*cell/s],
  [{ conditions: { xmin: { flux: -1 } } }, /unbalanced.*"xmin", 1 enters the domain and 0 leaves/],
  [
    { physics: 'brinkman', conditions: { xmin: { flux: -1 }, ymax: { velocity: [0, 0.9] } } },
    /unbalanced.*0.9 leaves/,
  ],
  [{ conditions: { all: { pressure: 0 } } }, /nothing resists a uniform flow/],
  [
    {
      conditions: {
        ymin: { slip: true },
        ymax: { slip: true },
        xmin: { pressure: 1 },
        xmax: { pressure: 0 },
      },
    },
    /along \(1, 0\)/,
  ],
  [{ mesh: { grid: [1, 1] }, coefficients: { force: [0, 1] } }, /too few nodes off the walls/],
  [{ mesh: { grid: [2, 2, 2] }, solver: { method: 'local-projection' } }, /two dimensions/],
  [
    { mesh: { grid: [80, 80] }, solver: { method: 'usfem', options: { degree: 5 } } },
    /too much memory/,
  ],
])('bad input %# is explained', async (scene, message) => {
  await expect(solveFlow(scene)).rejects.toThrow(message);
});
