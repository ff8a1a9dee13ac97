import { readTensor, slotOf, type TensorField } from '../../../elements/tensor-field.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { faceNodes } from '../../../mesh/faces.ts';
import { accumulate } from '../../../linalg/sparse.ts';

/** Halvings of the interval from 0 to 1. */
const BISECTIONS = 30;

/**
 * The smallest a > 0 for which r^a (A sin aθ + B cos aθ), with its own A and B in each sector,
 * solves Darcy's equation round a point; or 1 if that is smaller. The velocity grows as r^(a - 1).
 *
 * Matching pressure and flux from sector to sector gives two equations at each of their borders.
 * They are singular when the product T of the sectors' 2 × 2 transfer matrices has trace 2. The
 * trace may only touch 2, so the search also watches the solution that starts at zero: by Sturm's
 * theory it has its second zero within one turn no earlier than the root.
 */
export function singularExponent(
  angles: ArrayLike<number>,
  permeabilities: ArrayLike<number>,
  count = angles.length,
): number {
  let low = 0;
  let high = 1;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (isPastRoot(middle, angles, permeabilities, count)) high = middle;
    else low = middle;
  }
  return high;
}

function isPastRoot(
  exponent: number,
  angles: ArrayLike<number>,
  permeabilities: ArrayLike<number>,
  count: number,
): boolean {
  // The columns of T: pressure p and flux q = K ∂p/∂θ / a, from (1, 0) and from (0, 1).
  let p1 = 1;
  let q1 = 0;
  let p2 = 0;
  let q2 = 1;
  let wasNegative = false;
  for (let sector = 0; sector < count; sector++) {
    const cos = Math.cos(exponent * angles[sector]);
    const sin = Math.sin(exponent * angles[sector]);
    const k = permeabilities[sector];
    const first = cos * p1 + (sin * q1) / k;
    const second = cos * p2 + (sin * q2) / k;
    q1 = cos * q1 - sin * p1 * k;
    q2 = cos * q2 - sin * p2 * k;
    p1 = first;
    p2 = second;
    if (p2 < 0) wasNegative = true;
    else if (wasNegative) return true;
  }
  return p1 + q2 >= 2;
}

/**
 * `singularExponent` at each node inside a plane mesh, and 1 on its boundary. A tensor counts as
 * the root of its determinant in the plane.
 */
export function regularityMap(mesh: Mesh, permeability: TensorField): Float64Array {
  const { nodes, nodeStart } = mesh.cells;
  const [x, y] = mesh.axes;
  const start = new Int32Array(mesh.nodeCount + 1);
  for (const node of nodes) start[node + 1]++;
  accumulate(start);
  const next = start.slice();
  const directions = new Float64Array(nodes.length);
  const sizes = new Float64Array(nodes.length);
  const tensor = new Float64Array(6);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    readTensor(permeability, cell, tensor);
    const size = Math.sqrt(tensor[x] * tensor[y] - tensor[slotOf(x, y)] ** 2);
    for (let at = nodeStart[cell], end = nodeStart[cell + 1]; at < end; at++) {
      const from = 3 * nodes[at];
      const to = 3 * nodes[at + 1 < end ? at + 1 : nodeStart[cell]];
      const direction = Math.atan2(
        mesh.coordinates[to + y] - mesh.coordinates[from + y],
        mesh.coordinates[to + x] - mesh.coordinates[from + x],
      );
      // Kept in order round the node. The cell lies anticlockwise from this edge.
      let slot = next[nodes[at]]++;
      for (; slot > start[nodes[at]] && directions[slot - 1] > direction; slot--) {
        directions[slot] = directions[slot - 1];
        sizes[slot] = sizes[slot - 1];
      }
      directions[slot] = direction;
      sizes[slot] = size;
    }
  }

  const exponents = new Float64Array(mesh.nodeCount);
  const ends = new Int32Array(2);
  for (const face of mesh.boundaryFaces) {
    faceNodes(mesh, face, ends);
    exponents[ends[0]] = exponents[ends[1]] = 1;
  }
  const most = start.reduce((n, first, node) => Math.max(n, (start[node + 1] ?? 0) - first), 0);
  const [angles, around] = [new Float64Array(most), new Float64Array(most)];
  return exponents.map((known, node) => {
    const first = start[node];
    const count = start[node + 1] - first;
    let uniform = true;
    for (let k = 0; k < count; k++) {
      const end = k + 1 < count ? directions[first + k + 1] : directions[first] + 2 * Math.PI;
      angles[k] = end - directions[first + k];
      around[k] = sizes[first + k];
      uniform &&= around[k] === around[0];
    }
    return known || uniform ? 1 : singularExponent(angles, around, count);
  });
}
