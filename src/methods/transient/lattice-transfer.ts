import { SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Lattice } from './lattice.ts';

export function latticeMesh([xs, ys]: Lattice): Mesh {
  const grid = [xs.length - 1, ys.length - 1];
  const source = gridSource({ grid, size: [1, 1], cell: 'quadrilateral' });
  for (let node = 0; 3 * node < source.coordinates.length; node++) {
    source.coordinates[3 * node] = xs[node % xs.length];
    source.coordinates[3 * node + 1] = ys[Math.floor(node / xs.length)];
  }
  return buildMesh(source);
}

/** Takes values on the intervals between the ticks `from` to those between the ticks `to`. */
function overlaps(from: Float64Array, to: Float64Array, kind: 'total' | 'mean'): SparseMatrix {
  const builder = new SparseBuilder(to.length - 1, from.length - 1);
  for (let i = 0, j = 0; i + 1 < to.length && j + 1 < from.length;) {
    const shared = Math.min(to[i + 1], from[j + 1]) - Math.max(to[i], from[j]);
    const whole = kind === 'total' ? from[j + 1] - from[j] : to[i + 1] - to[i];
    if (shared > 0) builder.add(i, j, shared / whole);
    if (to[i + 1] < from[j + 1]) i++;
    else j++;
  }
  return builder.build();
}

/** The overlaps along both axes. */
export function transfer(from: Lattice, to: Lattice, kind: 'total' | 'mean'): SparseMatrix[] {
  return from.map((ticks, axis) => overlaps(ticks, to[axis], kind));
}

/** Takes values at the points `from` to the points `to`: linear between them, and level beyond. */
export function interpolation(from: Float64Array, to: Float64Array): SparseMatrix {
  const builder = new SparseBuilder(to.length, from.length);
  for (let i = 0, j = 0; i < to.length; i++) {
    while (j + 1 < from.length && from[j + 1] <= to[i]) j++;
    const share =
      j + 1 < from.length ? Math.max(0, (to[i] - from[j]) / (from[j + 1] - from[j])) : 0;
    builder.add(i, j, 1 - share);
    if (share > 0) builder.add(i, j + 1, share);
  }
  return builder.build();
}

export function midpoints(ticks: Float64Array): Float64Array {
  return ticks.slice(1).map((tick, k) => (tick + ticks[k]) / 2);
}

/** Applies one matrix along x and one along y, to a table with x fastest and `components` an entry. */
export function alongBoth(
  values: Float64Array,
  [x, y]: readonly SparseMatrix[],
  components = 1,
): Float64Array {
  return new Float64Array(components * x.rowCount * y.rowCount).map((_, at) => {
    const entry = Math.floor(at / components);
    const i = entry % x.rowCount;
    const j = Math.floor(entry / x.rowCount);
    let sum = 0;
    for (let b = y.rowStart[j]; b < y.rowStart[j + 1]; b++) {
      for (let a = x.rowStart[i]; a < x.rowStart[i + 1]; a++) {
        const source = x.columns[a] + x.columnCount * y.columns[b];
        sum += x.values[a] * y.values[b] * values[components * source + (at % components)];
      }
    }
    return sum;
  });
}

/** The faces across one axis, as a table with x fastest; and +1 for those that point along it. */
export function facesAcross(
  mesh: Mesh,
  [xs, ys]: Lattice,
  axis: number,
): { faces: Int32Array; signs: Int8Array } {
  const [nx, ny] = [xs.length - 1, ys.length - 1];
  const width = axis === 0 ? nx + 1 : nx;
  const faces = new Int32Array(width * (axis === 0 ? ny : ny + 1));
  const signs = new Int8Array(faces.length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    // A rectangle's sides are its bottom, right, top and left.
    const [near, far] = axis === 0 ? [4 * cell + 3, 4 * cell + 1] : [4 * cell, 4 * cell + 2];
    const at = (cell % nx) + width * Math.floor(cell / nx);
    const next = at + (axis === 0 ? 1 : width);
    [faces[at], signs[at]] = [mesh.cellFaces[near], -mesh.faceSign[near]];
    [faces[next], signs[next]] = [mesh.cellFaces[far], mesh.faceSign[far]];
  }
  return { faces, signs };
}
