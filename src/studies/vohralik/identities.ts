import { junctionBasis } from '../../elements/junction-basis.ts';
import { crouzeixRaviart } from '../../elements/lagrange.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { forEachEntry, product } from '../../linalg/sparse-algebra.ts';
import { multiply } from '../../linalg/sparse.ts';
import { maxAbs, relativeGap } from '../../linalg/vector.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh, Vector3 } from '../../mesh/types.ts';
import { along, byAxis, cross, dot, minus, unit } from '../../mesh/vectors.ts';
import { withMeanPermeability } from '../../methods/cellwise/rock-within.ts';
import { GalerkinCell } from '../../methods/conforming/equations.ts';
import { CondensedTriangle } from '../../methods/sheets/condensed.ts';
import type { Problem } from '../../problem/types.ts';
import type { Scene } from '../../scene/types.ts';
import { atLeast, atMost, near } from '../rows.ts';
import { solveTightly } from '../solve-scene.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { bookScene, page } from './book.ts';

const IDENTITY = 1e-10;

/** A floor that one wall crosses and another stands on: edges of four triangles, and of three. */
const WALLS: Scene = {
  version: 1,
  mesh: {
    polygons: [
      page('floor', [0, 0], [1, 0.2]),
      page('crossing', [0.2, -0.4], [0.4, 0.52]),
      page('standing', [0.7, 0.14], [0.8, 0.6]),
    ],
    cellSize: 0.15,
  },
  permeability: [
    [2, 0.5, 0.2],
    [0.5, 1, 0.3],
    [0.2, 0.3, 3],
  ],
  source: { regions: { standing: 2 }, default: -0.5 },
  gravity: [0, 0, -1],
  boundary: { xmin: { pressure: '1 + y*z' }, zmax: { flux: -0.7 }, ymax: { pressure: 0 } },
};

function cornersOf({ cells, coordinates }: Mesh, cell: number): Vector3[] {
  return [0, 1, 2].map((k) => byAxis((i) => coordinates[3 * cells.nodes[3 * cell + k] + i]));
}

export async function* identityRows(context: StudyContext): AsyncIterable<StudyRow> {
  const { built, solution } = await solveTightly(
    { ...WALLS, solver: { method: 'hybrid' } },
    context,
  );
  const { mesh } = built.problem;
  const counts = Array.from(
    mesh.junctions,
    (face) => mesh.faceStart[face + 1] - mesh.faceStart[face],
  );
  for (const m of [3, 4])
    yield atLeast(`Edges of ${m} triangles`, counts.filter((n) => n === m).length, 1, 'exact');
  for (const method of ['saddle-point', 'condensed', 'crouzeix-raviart']) {
    const other = (await solveTightly({ ...WALLS, solver: { method } }, context)).solution;
    yield atMost(
      `Fluxes of ${method} against hybrid`,
      relativeGap(other.flux, solution.flux),
      IDENTITY,
      'exact',
    );
    if (method === 'crouzeix-raviart') continue;
    yield atMost(
      `Pressures of ${method} against hybrid`,
      relativeGap(other.pressure, solution.pressure),
      IDENTITY,
      'exact',
    );
  }

  const { outflows, functionals } = junctionBasis(mesh);
  let [worst, ones] = [0, 0];
  forEachEntry(product(functionals, outflows), (j, i, value) => {
    worst = Math.max(worst, Math.abs(value - Number(i === j)));
    ones += Number(i === j);
  });
  yield atMost('N_j(v_i) less δ_ij', worst + functionals.rowCount - ones, IDENTITY, 'exact');
  yield await commutingRow(context);

  yield atMost(
    'Constant K and q: condensed against nonconforming cells',
    cellGap(built.problem),
    IDENTITY,
    'exact',
  );
  yield* varyingRows(context);

  const level = { pressure: '3 - z' };
  const rest = await solveTightly(
    { ...WALLS, source: 0, boundary: { xmin: level, ymax: level } },
    context,
  );
  yield near(
    'Largest flux where p + z is constant',
    maxAbs(rest.solution.flux),
    0,
    IDENTITY,
    'exact',
  );
}

/** Theorem 5.6, for a quadratic field on the book whose flows out of the spine sum to zero. */
async function commutingRow(context: StudyContext): Promise<StudyRow> {
  const { mesh } = (await solveTightly(bookScene(3), context)).built.problem;
  const weights = [1, 2, -4, 1];
  const fluxes = new Float64Array(mesh.cellFaces.length);
  const expected = new Float64Array(mesh.cellCount);
  mesh.regions.forEach(({ members }, sheet) => {
    for (const cell of members) {
      const corners = cornersOf(mesh, cell);
      const centre = byAxis((i) => mesh.cellCentroids[3 * cell + i]);
      const away = unit([0, centre[1], centre[2]]);
      const velocity = (at: Vector3): Vector3 =>
        along([at[0] * at[0], 0, 0], away, weights[sheet] * (1 + at[0]) + dot(at, away) ** 2);
      expected[cell] = 2 * centre[0] + 2 * dot(centre, away);
      const normal = unit(cross(minus(corners[1], corners[0]), minus(corners[2], corners[0])));
      corners.forEach((from, k) => {
        const edge = minus(corners[(k + 1) % 3], from);
        // Simpson's rule.
        fluxes[3 * cell + k] = [1, 4, 1].reduce(
          (sum, weight, q) =>
            sum + (weight / 6) * dot(velocity(along(from, edge, q / 2)), cross(edge, normal)),
          0,
        );
      });
    }
  });
  const { outflows, functionals } = junctionBasis(mesh);
  const [coefficients, made] = [
    new Float64Array(functionals.rowCount),
    new Float64Array(fluxes.length),
  ];
  multiply(functionals, fluxes, coefficients);
  multiply(outflows, coefficients, made);
  const divergence = mesh.cellVolumes.map(
    (area, cell) => (made[3 * cell] + made[3 * cell + 1] + made[3 * cell + 2]) / area,
  );
  return atMost(
    'Divergence of the interpolant against the mean divergence',
    relativeGap(divergence, expected),
    IDENTITY,
    'exact',
  );
}

function cellGap(problem: Problem): number {
  const [condensed, nonconforming] = [
    new CondensedTriangle(problem, false),
    new GalerkinCell(problem, crouzeixRaviart),
  ];
  return maxAbs(
    problem.sources.map((_, cell) => {
      condensed.compute(cell);
      nonconforming.compute(cell);
      return Math.max(
        relativeGap(condensed.matrix, nonconforming.matrix),
        relativeGap(condensed.load, nonconforming.load),
      );
    }),
  );
}

/** Section 6.2, against RT0's mass matrix with K⁻¹ under the integral, inverted in the usual way. */
async function* varyingRows(context: StudyContext): AsyncIterable<StudyRow> {
  const scene = { ...WALLS, permeability: 'exp(4*x + 3*y - 2*z)' };
  const permeability = ([x, y, z]: Vector3): number => Math.exp(4 * x + 3 * y - 2 * z);
  const { problem } = (await solveTightly(scene, context)).built;
  const { mesh } = problem;
  const condensed = new CondensedTriangle(problem, true);
  const nonconforming = new GalerkinCell(withMeanPermeability(problem), crouzeixRaviart);
  const [rule, map, point] = [quadratureRule(TRIANGLE, 4), new CellMap(mesh), new Float64Array(3)];
  const worst = { hybrid: 0, means: 0, source: 0, departure: 0 };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [corners, area] = [cornersOf(mesh, cell), mesh.cellVolumes[cell]];
    const w = new Float64Array(9);
    let [mean, inverseMean, moment]: [number, number, Vector3] = [0, 0, [0, 0, 0]];
    map.moveTo(cell);
    for (let q = 0; q < rule.length; q += 4) {
      map.position(rule[q], rule[q + 1], 0, point);
      const at = byAxis((i) => point[i]);
      const weight = (2 * rule[q + 3]) / permeability(at);
      const v = [2, 0, 1].map((opposite) => minus(at, corners[opposite]));
      for (let k = 0; k < 9; k++)
        w[k] += (weight * dot(v[k % 3], v[Math.floor(k / 3)])) / (4 * area);
      mean += 2 * rule[q + 3] * permeability(at);
      inverseMean += weight;
      moment = along(moment, at, weight);
    }
    invertDefinite(w, 3);
    const sums = Float64Array.from([0, 3, 6], (k) => w[k] + w[k + 1] + w[k + 2]);
    const total = sums[0] + sums[1] + sums[2];
    condensed.compute(cell);
    nonconforming.compute(cell);
    worst.hybrid = Math.max(
      worst.hybrid,
      relativeGap(
        condensed.matrix,
        w.map((entry, k) => entry - (sums[k % 3] * sums[Math.floor(k / 3)]) / total),
      ),
      relativeGap(
        condensed.shares,
        sums.map((sum) => sum / total),
      ),
      Math.abs(condensed.resistance * total - 1),
    );
    worst.means = Math.max(
      worst.means,
      relativeGap(
        nonconforming.matrix,
        condensed.matrix.map((entry) => entry * mean * inverseMean),
      ),
    );
    worst.departure = Math.max(
      worst.departure,
      relativeGap(nonconforming.matrix, condensed.matrix),
    );
    const shift = byAxis((i) => mesh.cellCentroids[3 * cell + i] - moment[i] / inverseMean);
    const normal = unit(cross(minus(corners[1], corners[0]), minus(corners[2], corners[0])));
    const corrected = nonconforming.load.map(
      (load, k) =>
        load +
        (problem.sources[cell] / (2 * area)) *
          dot(shift, cross(minus(corners[(k + 1) % 3], corners[k]), normal)),
    );
    worst.source = Math.max(worst.source, relativeGap(condensed.load, corrected));
  }
  yield atMost(
    'Varying K: condensed cells against inverted mass matrices',
    worst.hybrid,
    IDENTITY,
    'exact',
  );
  yield atLeast(
    'Varying K: the nonconforming matrix departs from the condensed',
    worst.departure,
    1e-3,
    'exact',
  );
  yield atMost(
    'Varying K: what arithmetic over harmonic mean leaves of that',
    worst.means,
    IDENTITY,
    'exact',
  );
  yield atMost(
    'Varying K: what the source correction leaves between the loads',
    worst.source,
    IDENTITY,
    'exact',
  );
}
