// Stokes problems inside one triangle, on its three sub-triangles round the centroid, with
// continuous P2 velocities and discontinuous P1 pressures (Arnold and Qin, 1992). There every
// piecewise linear function of zero mean is the divergence of exactly one velocity that is zero on
// the triangle's edges, so that is all a local solve has to find.
import { Matrix, solve } from 'ml-matrix';
import { lagrange } from '../../../elements/lagrange.ts';
import { buildMesh, uniformElements } from '../../../mesh/build.ts';
import type { Refinement } from '../../../mesh/refine/parents.ts';
import { TRIANGLE } from '../../../mesh/shapes.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { dot } from '../../../linalg/vector.ts';
import { jetsOf } from '../jets.ts';
import { Simplex } from '../simplex.ts';

export const QUADRATIC = lagrange(2)(TRIANGLE);

/** Child k of a triangle has that triangle's edge k, and then its centroid. */
export function splitAtCentroids(
  mesh: Pick<Mesh, 'coordinates' | 'cells' | 'cellCentroids'>,
): Refinement {
  const { coordinates: corners, cells, cellCentroids } = mesh;
  const coordinates = new Float64Array(corners.length + cellCentroids.length);
  coordinates.set(corners);
  coordinates.set(cellCentroids, corners.length);
  const parents = cells.nodes.map((_, child) => Math.floor(child / 3));
  const nodes = new Int32Array(3 * parents.length);
  parents.forEach((cell, child) => {
    nodes[3 * child] = cells.nodes[child];
    nodes[3 * child + 1] = cells.nodes[3 * cell + ((child + 1) % 3)];
    nodes[3 * child + 2] = corners.length / 3 + cell;
  });
  return { mesh: buildMesh({ coordinates, cells: uniformElements(TRIANGLE, nodes) }), parents };
}

const reference = new Simplex(
  splitAtCentroids({
    coordinates: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
    cells: uniformElements(TRIANGLE, Int32Array.of(0, 1, 2)),
    cellCentroids: Float64Array.of(1 / 3, 1 / 3, 0),
  }).mesh,
);

/** A point of one child, in the reference coordinates of the whole triangle. */
export function inParent(child: number, local: ArrayLike<number>): Float64Array {
  const point = new Float64Array(3);
  reference.moveTo(child);
  reference.position(local, 0, point);
  return point;
}

export function barycentric([xi, eta]: Float64Array | readonly number[]): number[] {
  return [1 - xi - eta, xi, eta];
}

/** The six P2 nodes of each child in turn. */
export const SPLIT_NODES = [0, 1, 2].flatMap((child) =>
  QUADRATIC.points.map((local) => inParent(child, local)),
);

/**
 * For each corner j, the velocity w_j with div w_j = λ_j - 1/3, at `SPLIT_NODES`. Its two components
 * are along the triangle's edges from node 0, which makes them the same on every triangle.
 */
export const LIFTINGS: readonly (readonly number[])[][] = liftings();

function liftings(): number[][][] {
  const key = (point: Float64Array): string => String(point.map((x) => Math.round(6 * x)));
  const inner = [
    ...new Set(SPLIT_NODES.filter((point) => Math.min(...barycentric(point)) > 0.1).map(key)),
  ];
  const places = SPLIT_NODES.map((point) => inner.indexOf(key(point)));
  const jets = jetsOf(QUADRATIC, 2);
  const table = new Float64Array(jets.count * jets.length);
  const jet = new Float64Array(jets.length);
  // One equation at each corner of each child. The ninth unknown is a constant, and comes out zero.
  const divergence = Matrix.zeros(9, 9);
  const targets = Matrix.zeros(9, 3);
  for (let row = 0; row < 9; row++) {
    const child = Math.floor(row / 3);
    targets.setRow(
      row,
      barycentric(SPLIT_NODES[6 * child + (row % 3)]).map((share) => share - 1 / 3),
    );
    divergence.set(row, 8, 1);
    reference.moveTo(child);
    jets.evaluate(QUADRATIC.points[row % 3], table);
    for (let i = 0; i < 6; i++) {
      const place = places[6 * child + i];
      jets.combine(table, new Float64Array(6).fill(1, i, i + 1), 0, jet);
      for (let a = 0; place >= 0 && a < 2; a++)
        divergence.set(row, 2 * place + a, dot(reference.derivatives[a], jet));
    }
  }
  const solution = solve(divergence, targets);
  return [0, 1, 2].map((j) =>
    places.map((place) => [0, 1].map((a) => (place < 0 ? 0 : solution.get(2 * place + a, j)))),
  );
}
