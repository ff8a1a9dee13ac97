import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { seededRandom } from '../../core/random.ts';
import { AVERAGES } from './average-names.ts';
import { averaged, meansOver } from './averages.ts';
import { boundsOf, gapOf } from './bounds.ts';
import { CellSolver } from './cell-problems.ts';
import { type Cut, evenTicks, LatticeMaker, type Ticks } from './lattice.ts';
import { principalAxes } from './tensors.ts';
import { boxAsRing, meanRadii, ringAsBox } from './well-transform.ts';

const CUTS: [string, Cut, number][] = [
  ['triangles', { cell: 'triangle' }, 2],
  ['crisscross', { cell: 'triangle', diagonal: 'crisscross' }, 2],
  ['quadrilaterals', { cell: 'quadrilateral' }, 2],
  ['five tetrahedra', 'five-tetrahedra', 3],
  ['six tetrahedra', { cell: 'tetrahedron' }, 3],
  ['prisms', { cell: 'prism' }, 3],
  ['hexahedra', { cell: 'hexahedron' }, 3],
];
const FULL = [4, 3, 2, 1, -0.5, 0.7];
const rowsOf = ([xx, yy, zz, xy, yz, xz]: number[], d: number) =>
  [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ]
    .slice(0, d)
    .map((row) => row.slice(0, d));
const solver = () => new CellSolver(new Pacer(), 'cpu');

function cellOn(cut: Cut, ticks: Ticks, k: (x: number, y: number, z: number) => number | number[]) {
  const lattice = new LatticeMaker(cut).on(ticks);
  const at = lattice.mesh.cellCentroids;
  const each = Array.from(lattice.mesh.cellVolumes, (_, c) =>
    k(at[3 * c], at[3 * c + 1], at[3 * c + 2]),
  );
  const components = typeof each[0] === 'number' ? (1 as const) : (6 as const);
  return { ...lattice, permeability: { components, values: Float64Array.from(each.flat()) } };
}

function expectNear(actual: number[][], expected: number[][], share: number) {
  expect(Matrix.sub(actual, expected).abs().max()).toBeLessThan(share * Matrix.abs(expected).max());
}

describe.each(CUTS)('on %s', (_, cut, d) => {
  const ticks = [[0, 0.1, 0.25, 0.6, 1], [2, 2.5, 4], evenTicks(-1, 1, 4)].slice(0, d);

  test('a uniform full tensor is kept', async () => {
    const { lower, upper } = await boundsOf(
      cellOn(cut, ticks, () => FULL),
      solver(),
    );
    for (const k of [lower, upper]) expectNear(k, rowsOf(FULL, d), 1e-12);
  });

  test.each([100, 1e10])('layers of contrast %d give both means', async (k) => {
    const own = solver();
    const bounds = await boundsOf(
      cellOn(cut, ticks, (x) => (x < 0.25 ? k : 1)),
      own,
    );
    for (const found of [bounds.lower, bounds.upper]) {
      expect(found[0][0] * (0.25 / k + 0.75)).toBeCloseTo(1, 7);
      expect(found[1][1] / (0.25 * k + 0.75)).toBeCloseTo(1, 9);
    }
    expect(own.work.converged).toBe(true);
  });

  test('random tensors: Wiener ≤ mixed < nodal ≤ Wiener, and the averages agree', async () => {
    const random = seededRandom(7);
    const cell = cellOn(cut, ticks, () => {
      const scale = 100 ** random.uniform();
      return FULL.map((entry, i) => scale * entry * (i < 3 ? 1 : 2 * random.uniform() - 1));
    });
    const { cellVolumes } = cell.mesh;
    const volume = cellVolumes.reduce((a, b) => a + b);
    const [mean, meanInverse] = [Matrix.zeros(d, d), Matrix.zeros(d, d)];
    cellVolumes.forEach((weight, c) => {
      const k = new Matrix(rowsOf([...cell.permeability.values.subarray(6 * c, 6 * c + 6)], d));
      meanInverse.add(inverse(k).mul(weight / volume));
      mean.add(k.mul(weight / volume));
    });
    const { lower, upper } = await boundsOf(cell, solver());
    const chain = [inverse(meanInverse), lower, upper, mean];
    for (let i = 1; i < chain.length; i++) {
      const step = Matrix.sub(chain[i], chain[i - 1]).to2DArray();
      expect(principalAxes(step).values[d - 1]).toBeGreaterThan(0);
    }
    const [means] = meansOver(await solver().solve(cell, 'mixed'));
    for (const average of AVERAGES) expectNear(averaged(means, average), lower, 1e-8);
  });
});

test('five tetrahedra on a torus have N nodes and 10 N faces, even across two bricks', () => {
  const lattice = new LatticeMaker('five-tetrahedra').on([4, 2, 6].map((n) => evenTicks(0, 1, n)));
  expect([lattice.nodes.size, lattice.mesh.cellCount, lattice.faces.size]).toEqual([48, 240, 480]);
});

test('the bounds close in on the geometric mean of a checkerboard', async () => {
  const gaps: number[] = [];
  for (const n of [4, 16, 64]) {
    const ticks = [evenTicks(0, 1, n), evenTicks(0, 1, n)];
    const cell = cellOn({ cell: 'quadrilateral' }, ticks, (x, y) => (x < 0.5 === y < 0.5 ? 4 : 1));
    const bounds = await boundsOf(cell, solver());
    expect(bounds.lower[0][0]).toBeLessThan(2);
    expect(bounds.upper[0][0]).toBeGreaterThan(2);
    // Keller's duality swaps the two discretisations.
    expect(bounds.lower[0][0] * bounds.upper[1][1]).toBeCloseTo(4, 8);
    gaps.push(gapOf(bounds));
  }
  // The corners' singularity r^α gives the energy an error of order 2α.
  const order = (8 / Math.PI) * Math.atan(1 / 2);
  expect(Math.log(gaps[1] / gaps[2]) / Math.log(4)).toBeCloseTo(order, 1);
});

test('a full tensor in the frame of a well survives the transform', async () => {
  const ticks = [[0.1, 0.2, 0.5, 1, 3], evenTicks(0, 1, 3), evenTicks(0, 2, 3)];
  const ring = cellOn({ cell: 'hexahedron' }, ticks, () => FULL);
  const box = { ...ring, permeability: ringAsBox(ring.mesh, ring.permeability) };
  const { lower, upper } = await boundsOf(box, solver());
  for (const k of [lower, upper])
    expectNear(boxAsRing(k, meanRadii(ring.mesh)), rowsOf(FULL, 3), 1e-9);
});
