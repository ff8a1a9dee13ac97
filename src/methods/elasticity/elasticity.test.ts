import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { solvePhysicsScene } from '../../scene/physics/solve.ts';
import { sessionOn } from '../../scene/testing/scenes.ts';
import type { PhysicsScene } from '../../scene/types.ts';

const sceneWith = (changes: object): PhysicsScene => ({
  version: 1,
  physics: 'elasticity',
  mesh: { grid: [8, 4], size: [2, 1] },
  coefficients: { gravity: [0, -1] },
  conditions: { xmin: { displacement: [0, 0] } },
  ...changes,
});
const solve = async (changes: object) => (await solvePhysicsScene(sceneWith(changes))).summary;
const mhm = (options: object = {}) => ({ method: 'mhm', options: { boxes: 2, ...options } });
const conforming = (options: object = {}) => ({ method: 'conforming', options });
const near = (values: number[], digits = 9) => values.map((x) => expect.closeTo(x, digits));

describe.each(['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'])('%s', (cell) => {
  const d = cell === 'triangle' || cell === 'quadrilateral' ? 2 : 3;
  const [young, nu, pull] = [3, 0.3, 0.6];

  test.each([mhm(), mhm({ tractions: 'rigid' }), conforming(), conforming({ coarse: 2 })])(
    'a bar on rollers stretches by Hooke’s law: %j',
    async (solver) => {
      const summary = await solve({
        mesh: { grid: d === 2 ? [6, 4] : [2, 1, 1], size: [2, 1, 1].slice(0, d), cell },
        coefficients: { young, poisson: nu },
        conditions: {
          xmin: { roller: true },
          ymin: { roller: true },
          ...(d === 3 && { zmin: { roller: true } }),
          xmax: { traction: [pull, 0, 0].slice(0, d) },
        },
        solver,
      });
      const strain = ((d === 2 ? 1 - nu * nu : 1) * pull) / young;
      const mises = d === 2 ? pull * Math.sqrt(1 - nu + nu * nu) : pull;
      expect(summary.totals.energy).toBeCloseTo(pull * strain, 10);
      expect(summary.fields.displacement.x.mean).toBeCloseTo(strain, 10);
      expect([summary.fields.stress.min, summary.fields.stress.max]).toEqual(near([mises, mises]));
      expect(summary.boundaries.xmin).toEqual(near([-pull, 0, 0].slice(0, d)));
      expect(summary.boundaries.xmax).toEqual(near([pull, 0, 0].slice(0, d)));
    },
  );
});

const DRAWN = {
  outline: [
    [0, 0],
    [3, 1],
    [2.6, 2.2],
    [0, 1.5],
  ],
  holes: [
    [
      [1, 0.9],
      [1.5, 1],
      [1.2, 1.3],
    ],
  ],
  cellSize: 0.2,
};

test.each([
  mhm({ boxes: 4 }),
  mhm({ boxes: 4, clamp: 'weak', macroCells: 'triangles', degree: 2 }),
  mhm({ boxes: 3, refinement: 1, pieces: 3 }),
  conforming(),
])('a linear displacement is exact on a drawn mesh with jagged faces: %j', async (solver) => {
  const summary = await solve({
    mesh: DRAWN,
    coefficients: { young: 2.5 },
    conditions: { all: { displacement: ['1 + x + 2*y', '3*x - y'] } },
    solver,
  });
  const { xx, xy } = summary.fields.stress;
  expect([xx.min, xx.max, xy.min, xy.max]).toEqual(near([2, 2, 5, 5], 8));
  expect(summary.notices).toEqual([]);
});

test('a painted body on a slanting roller: the supports bear its weight, and the methods agree', async () => {
  const scene = {
    mesh: DRAWN,
    conditions: {
      xmin: { displacement: [0, 0] },
      slope: { where: 'y < x/3 + 1e-6', roller: true },
    },
    strokes: [{ coefficient: 'young', points: [[2, 1.4]], radius: 0.4, value: 0.05 }],
  };
  const area = (3 * 2.2 - 2.6 + 2.6 * 1.5) / 2 - (0.5 * 0.4 - 0.1 * 0.2) / 2;
  const energies: number[] = [];
  for (const solver of [conforming(), mhm({ pieces: 3 }), mhm({ pieces: 3, clamp: 'weak' })]) {
    const { boundaries, totals } = await solve({ ...scene, solver });
    const [wall, slope] = [boundaries.xmin, boundaries.slope] as number[][];
    expect([wall[0] + slope[0], wall[1] + slope[1]]).toEqual(near([0, area]));
    expect(3 * slope[0] + slope[1]).toBeCloseTo(0, 9);
    energies.push(totals.energy);
  }
  expect(energies.map((energy) => energy / energies[0])).toEqual(near([1, 1, 1], 1));
});

test('the gaps close as the faces are cut finer, and every macro cell balances', async () => {
  const mesh = { grid: [32, 16], size: [2, 1], cell: 'quadrilateral' };
  const coefficients = { gravity: [0, -1], young: 'abs(y - 0.3 - 0.2*x) < 0.1 ? 0.02 : 1' };
  const fine = await solve({ mesh, coefficients, solver: conforming() });
  let [gap, excess] = [Infinity, Infinity];
  for (const pieces of [1, 2, 4]) {
    const solver = mhm({ boxes: 4, pieces });
    const { diagnostics, totals } = await solve({ mesh, coefficients, solver });
    expect(diagnostics.imbalance).toBeLessThan(1e-12);
    expect(diagnostics.gap).toBeLessThan(gap);
    // Fewer constraints on a larger space: MHM is always the softer.
    expect(totals.energy - fine.totals.energy).toBeGreaterThan(0);
    expect(totals.energy - fine.totals.energy).toBeLessThan(excess);
    [gap, excess] = [diagnostics.gap, totals.energy - fine.totals.energy];
  }
  expect(excess).toBeLessThan(0.005 * fine.totals.energy);
});

test('a new load solves no local problem, and a stroke only those that it touches', async () => {
  const session = sessionOn();
  const solver = mhm({ boxes: 4 });
  const coefficients = { gravity: [1, -1], force: [0, 'x*y'] };
  const strokes = [{ points: [[1.2, 0.2]], radius: 0.15, value: 9, coefficient: 'young' }];
  const counts = [];
  for (const changes of [{}, { coefficients }, { coefficients, strokes }]) {
    const { summary } = await session.solvePhysics(sceneWith({ solver, ...changes }));
    counts.push(summary.diagnostics.localSolves);
    expect(summary.totals).toEqual((await solve({ solver, ...changes })).totals);
  }
  expect(counts).toEqual([8, 0, 1]);
});

test('the skeleton has tractions and basis functions', async () => {
  const { solution } = await solvePhysicsScene(sceneWith({ solver: mhm() }));
  // The one inner face bears the weight of the outer square.
  expect([...solution.faceVectors!.points]).toEqual(near([1, 0.5, 0]));
  expect([...solution.faceVectors!.vectors]).toEqual(near([0, -1, 0]));
  expect(solution.skeleton!.outline.unknowns).toHaveLength(4);
  expect(solution.skeleton!.basisFunction(0).map(({ components }) => components)).toEqual([2, 2]);
});

test('a macro cell cut free is held up by its tractions', async () => {
  const { solution } = await solvePhysicsScene(sceneWith({ solver: mhm() }));
  const { load, traction, moment, tractions } = solution.freeBody!(15);
  expect([...load, ...traction, ...moment]).toEqual(near([0, -1, 0, 0, 1, 0, 0]));
  // A linear pull, 3 - 6y, bears the moment of 1/2.
  const pulls = tractions.vectors.filter((_, k) => k % 3 === 0);
  const heights = tractions.points.filter((_, k) => k % 3 === 1);
  expect([...pulls]).toEqual(near([...heights].map((y) => 3 - 6 * y)));
  expect(solution.freeBody!(0).clamped).toBe(true);
});

const lone = { macroCells: 'cells', clamp: 'weak' };

test.each([
  [{ coefficients: { poisson: 0.5 } }, /Poisson’s ratio is 0.5 .* incompressible/],
  [{ coefficients: { density: -2 } }, /Density is -2 .* at least 0/],
  [{ coefficients: { young: 'x - 1' } }, /Young’s modulus is -.* positive/],
  [{ conditions: {} }, /not supported: nothing holds it/],
  [{ conditions: { ymin: { roller: true } } }, /slide along \(1, 0\)/],
  [{ solver: mhm({ degree: 0 }) }, /degree 0 carry no moment/],
  [
    { conditions: { all: { displacement: 0 } }, solver: mhm({ ...lone, localDegree: 2 }) },
    /too poor .* local degree of 3 is safe/,
  ],
  [{ solver: mhm({ ...lone, degree: 3, localDegree: 2 }) }, /can tell only .* degree of 5 is safe/],
  [{ mesh: DRAWN, solver: conforming({ coarse: 2 }) }, /fills its bounding box/],
])('%j is refused', async (changes, message) => {
  const solving = solve({ mesh: { grid: [4, 2], size: [2, 1], cell: 'triangle' }, ...changes });
  await expect(solving).rejects.toThrow(InputError);
  await expect(solving).rejects.toThrow(message);
});

test('a low local degree that happens to solve is flagged, but for the relaxed pairing', async () => {
  const mesh = { grid: [4, 2], size: [2, 1], cell: 'triangle' };
  const relaxed = await solve({ mesh, solver: mhm({ ...lone, degree: 2, localDegree: 3 }) });
  expect(relaxed.notices).toEqual([]);
  const low = await solve({ mesh, solver: mhm({ localDegree: 1 }) });
  expect(low.notices).toEqual([expect.stringMatching(/local degree is too low/)]);
});
