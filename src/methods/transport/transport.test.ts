import { describe, expect, test } from 'vitest';
import { centreValues } from '../../analysis/measures.ts';
import { solvePhysicsScene } from '../../scene/physics/solve.ts';
import { sessionOn } from '../../scene/testing/scenes.ts';
import type { MeshSpec, PhysicsScene } from '../../scene/types.ts';
import { ACTIVE, columnScene, INACTIVE } from '../../studies/sacco/cases.ts';
import { transportErrors } from './errors.ts';
import { STABILISATIONS } from './stabilisation.ts';

const sceneOf = (parts: Partial<PhysicsScene>): PhysicsScene => ({
  version: 1,
  physics: 'transport',
  mesh: { grid: [8, 4], cell: 'quadrilateral' },
  ...parts,
});
const solve = (parts: Partial<PhysicsScene>) => solvePhysicsScene(sceneOf(parts));
const ENDS = { xmin: { concentration: 0 }, xmax: { concentration: 1 } };

const AQUIFER = {
  mesh: { grid: [24, 12], size: [2, 1], cell: 'quadrilateral', jitter: 0.2, seed: 1 },
  permeability: { random: { seed: 2, variance: 2, length: 0.3 } },
  boundary: { xmin: { pressure: 2 }, xmax: { pressure: 0 } },
  wells: [
    { at: [0.6, 0.3], rate: 0.2 },
    { at: [1.4, 0.7], rate: -0.3 },
    { at: [1.6, 0.2], pressure: 0, radius: 0.001 },
  ],
} satisfies Partial<PhysicsScene>;

describe('a manufactured solution in a turning flow, with a jump in u and in J', () => {
  // u = s w with w = exp(x) (2 + sin y), s = 1 or 3, v = (1 + y², x), μ = 0.5 and r = 2.
  const w = 'exp(x)*(2 + sin(y))';
  const s = '(x > 0.5 ? 3 : 1)';
  const exact = {
    value: ([x, y]: Float64Array) => (x > 0.5 ? 3 : 1) * Math.exp(x) * (2 + Math.sin(y)),
    flux(point: Float64Array) {
      const [x, y] = point;
      const u = this.value(point);
      return [(0.5 + y * y) * u, x * u - (0.5 * u * Math.cos(y)) / (2 + Math.sin(y)), 0];
    },
  };
  const halves = (n: number): MeshSpec => ({
    outline: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    regions: [
      {
        name: 'right',
        outline: [
          [0.5, 0],
          [1, 0],
          [1, 1],
          [0.5, 1],
        ],
      },
    ],
    cellSize: 0.25,
    refine: Math.log2(n / 4),
  });
  async function errorsOn(mesh: MeshSpec) {
    const { problem, solution, summary } = await solve({
      mesh,
      coefficients: {
        velocity: ['1 + y^2', 'x', ...(mesh.extrude ? [0] : [])],
        diffusivity: 0.5,
        decay: 2,
        release: `${s}*((3 + y^2)*${w} + x*exp(x)*cos(y) - exp(x))`,
      },
      interfaces: { right: { partition: 3, source: `2*(0.5 + y^2)*${w}` } },
      conditions: {
        xmin: { soluteFlux: `-(0.5 + y^2)*${w}` },
        xmax: { exchange: { alpha: 4, beta: `3*(3.5 - y^2)*${w}` } },
        ymin: { concentration: `${s}*${w}` },
        ymax: { concentration: `${s}*${w}` },
      },
    });
    expect(summary.diagnostics.soluteImbalance).toBeLessThan(1e-11);
    return transportErrors(problem, solution, exact);
  }

  test.each([
    ['drawn triangles', halves],
    ['prisms', (n: number) => ({ ...halves(n), extrude: { height: 1, layers: 1 } })],
  ])('converges on %s', async (_, mesh) => {
    const [coarse, fine] = [await errorsOn(mesh(8)), await errorsOn(mesh(16))];
    expect(Math.log2(coarse.reconstruction / fine.reconstruction)).toBeGreaterThan(1.85);
    expect(Math.log2(coarse.projection / fine.projection)).toBeGreaterThan(1.85);
    expect(Math.log2(coarse.graph / fine.graph)).toBeGreaterThan(0.95);
    expect(fine.reconstruction).toBeLessThan(0.01);
  });
});

test.each(['quadrilateral', 'hexahedron'] as const)(
  'Scharfetter-Gummel is exact at the centres of %s cells in a boundary layer',
  async (cell) => {
    const solid = cell === 'hexahedron';
    const { problem, solution } = await solve({
      mesh: { grid: solid ? [10, 2, 2] : [10, 2], cell },
      coefficients: { velocity: solid ? [1, 0, 0] : [1, 0], diffusivity: 0.04 },
      conditions: ENDS,
    });
    const u = centreValues(problem.mesh, solution.report.fields[1], solution.fields.cellValue);
    // Differences of a + b exp(v x / μ) grow by exp(v h / μ).
    expect((u[9] - u[8]) / (u[8] - u[7])).toBeCloseTo(Math.exp(2.5), 8);
  },
);

test.each(['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'] as const)(
  'both forms and both solvers agree on distorted %s cells, and the budget closes',
  async (cell) => {
    const plane = cell === 'triangle' || cell === 'quadrilateral';
    const solvers = [
      {},
      { method: 'three-field' },
      { options: { linearSolver: 'gmres' }, tolerance: 1e-12 },
    ];
    const all = [];
    for (const solver of solvers) {
      const { summary } = await solve({
        mesh: { grid: plane ? [7, 6] : [4, 3, 3], cell, jitter: 0.2, seed: 3 },
        coefficients: {
          velocity: ['1 + y', 0.3, 'x'].slice(0, plane ? 2 : 3),
          diffusivity: 0.05,
          decay: 'x',
          release: 'y < 0.5',
          zone: '(x > 0.4) + (x + y > 1.3)',
          interfaceSource: 0.3,
        },
        conditions: { xmin: { open: 1 }, ymin: { concentration: 2 }, ymax: { exchange: true } },
        solver,
      });
      expect(summary.converged).toBe(true);
      const { released, outflow, decayed } = summary.totals;
      expect(outflow + decayed).toBeCloseTo(released, 9);
      all.push(summary.totals);
    }
    for (const totals of all.slice(1)) {
      for (const key in all[0]) expect(totals[key]).toBeCloseTo(all[0][key], 9);
    }
  },
);

describe("in the scene's Darcy flow", () => {
  test('water of one concentration keeps it, through wells of both kinds', async () => {
    const { summary } = await solve({
      ...AQUIFER,
      coefficients: { velocity: 'darcy', diffusivity: 1e-3, injected: 5 },
      conditions: { all: { open: 5 } },
    });
    expect(summary.fields.cellValue.min).toBeCloseTo(5, 5);
    expect(summary.fields.cellValue.max).toBeCloseTo(5, 5);
  });

  test('a spill leaves by the wells and the outlet, and not against the flow', async () => {
    const { summary } = await solve({
      ...AQUIFER,
      coefficients: { velocity: 'darcy', diffusivity: 1e-3, dispersivity: 0.03 },
      strokes: [{ coefficient: 'release', value: 1, points: [[0.4, 0.6]], radius: 0.15 }],
    });
    const { released, pumped, outflow } = summary.totals;
    expect(Math.min(pumped, outflow)).toBeGreaterThan(0.05 * released);
    expect(pumped + outflow).toBeCloseTo(released, 10);
    expect(summary.boundaries).toMatchObject({
      xmin: 0,
      ymin: 0,
      xmax: expect.closeTo(outflow, 12),
    });
  });

  test('a pumping well, where the centre of a cell is at rest, stays positive', async () => {
    const { summary } = await solve({
      mesh: { grid: [21, 21], cell: 'quadrilateral' },
      boundary: { all: { pressure: 0 } },
      wells: [{ at: [0.5, 0.5], rate: -1 }],
      coefficients: { velocity: 'darcy', diffusivity: 1e-4, dispersivity: 0.01 },
      conditions: { xmin: { open: 1 } },
    });
    expect(summary.diagnostics.undershoot).toBeLessThan(0.01);
    expect(summary.totals.pumped).toBeCloseTo(1 / 4, 7);
  });

  test('solute passes a junction of fractures', async () => {
    const { summary } = await solve({
      mesh: {
        polygons: [
          {
            polygon: [
              [0, 0, 0.5],
              [1, 0, 0.5],
              [1, 1, 0.5],
              [0, 1, 0.5],
            ],
          },
          {
            polygon: [
              [0.5, 0, 0],
              [0.5, 1, 0],
              [0.5, 1, 1],
              [0.5, 0, 1],
            ],
          },
        ],
        cellSize: 0.25,
      },
      boundary: { xmin: { pressure: 1 }, zmax: { pressure: 0 } },
      coefficients: { velocity: 'darcy', diffusivity: 0.05 },
      conditions: { xmin: { open: 2 } },
    });
    expect(summary.boundaries.zmax).toBeCloseTo(2, 6);
    expect(summary.fields.cellValue.min).toBeCloseTo(2, 6);
  });

  test('a session that keeps its factors answers as a fresh one does', async () => {
    const session = sessionOn();
    const stroke = { points: [[0.4, 0.6]], radius: 0.2, value: 3 };
    const strokes = [];
    for (const coefficient of ['release', 'release', 'decay', 'zone', undefined]) {
      strokes.push({ ...stroke, ...(coefficient && { coefficient }), value: 2 + strokes.length });
      const coefficients = { velocity: 'darcy', diffusivity: 0.05 };
      const scene = sceneOf({ ...AQUIFER, coefficients, strokes: [...strokes] });
      const { summary } = await session.solvePhysics(scene);
      expect(summary.totals.mass).toBeCloseTo(
        (await solvePhysicsScene(scene)).summary.totals.mass,
        6,
      );
    }
  });
});

describe('oscillations', () => {
  const layer = async (mu: number, stabilisation: string) => {
    const column = { ...INACTIVE, speed: 0.625, diffusivity: [mu, mu] as const };
    return (await solvePhysicsScene(columnScene(column, 16, { options: { stabilisation } }, 2)))
      .summary;
  };

  test('are reported without stabilisation, and not with it', async () => {
    expect((await layer(7.8125e-4, 'none')).notices.join()).toMatch(
      /oscillates.*choose a stabilisation/,
    );
    const stabilised = await layer(7.8125e-4, 'scharfetter-gummel');
    expect(stabilised.notices).toEqual([]);
    expect(stabilised.diagnostics.ripple).toBeLessThan(0.01);
    expect((await layer(0.5, 'none')).notices).toEqual([]);
  });

  test('have the height that central differences give them', async () => {
    const { summary } = await solve({
      mesh: { grid: [40, 1], cell: 'quadrilateral' },
      coefficients: { velocity: [1, 0], diffusivity: 1 / 240 },
      conditions: ENDS,
      solver: { options: { stabilisation: 'none' } },
    });
    // At Pe = 3 each cell is -1/2 of the next: so û is 1, -1/2, 1/4, -1/8 from the outlet,
    // the third leg is 3/8, and the peak is the last cell's 1/4.
    expect(summary.diagnostics.peclet).toBeCloseTo(3, 10);
    expect(summary.diagnostics.ripple).toBeCloseTo(3 / 2, 8);
    expect(summary.notices.join()).toContain('falls below zero');
  });

  test("do not include an interface's jump", async () => {
    const { summary } = await solvePhysicsScene(columnScene({ ...ACTIVE, partition: 10 }, 4, {}));
    expect(summary.notices).toEqual([]);
  });
});

test('Φ of Scharfetter and Gummel keeps its digits at both ends', () => {
  const phi = STABILISATIONS['scharfetter-gummel'];
  expect(phi(1e-9) / 1e-18).toBeCloseTo(1 / 3, 14);
  expect(phi(0.03 - 1e-14) / phi(0.03)).toBeCloseTo(1, 10);
  expect(phi(1)).toBeCloseTo(2 / Math.expm1(2), 14);
  expect(phi(1e6)).toBe(1e6 - 1);
});

test.each<[Partial<PhysicsScene>, RegExp]>([
  [{ coefficients: { diffusivity: 0 } }, /Diffusivity is 0 in cell 1 .* must be positive/],
  [{ coefficients: { decay: 'x - 0.5' } }, /coefficients.decay: .* no steady state/],
  [{ coefficients: { dispersivity: -1 } }, /cannot unmix/],
  [{ coefficients: { partition: 0 } }, /coefficients.partition: .* ratio of two/],
  [{ coefficients: { zone: 'x' } }, /coefficients.zone: .* whole numbers/],
  [{ coefficients: { velocity: [1] } }, /coefficients.velocity: needs 2 entries/],
  [{ conditions: { xmin: { exchange: { alpha: -1 } } } }, /Transfer α is -1/],
  [{ coefficients: { release: 1 }, conditions: {} }, /no way out of the mesh/],
  [
    {
      coefficients: { velocity: [1, 0], diffusivity: 0.01 },
      mesh: { grid: [60, 2] },
      conditions: { xmin: { concentration: 1 }, xmax: { soluteFlux: 0 } },
    },
    /flow traps solute/,
  ],
  [
    {
      mesh: { grid: [1, 1], cell: 'quadrilateral' },
      coefficients: { velocity: ['-24*x', 0] },
      solver: { options: { stabilisation: 'none' } },
    },
    /in cell 1 .* cannot be eliminated/,
  ],
])('names the cause of %j', async (parts, message) => {
  await expect(solve({ conditions: ENDS, ...parts })).rejects.toThrow(message);
});
