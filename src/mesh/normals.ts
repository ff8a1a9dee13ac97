import { faceNodes, firstCell } from './faces.ts';
import type { Mesh } from './types.ts';

const corners = new Int32Array(4);

/**
 * Writes the unit normal of a face, out of one of its cells. On a surface it lies in that cell's
 * plane; on a warped face it is the mean one.
 */
export function faceNormal(
  mesh: Mesh,
  face: number,
  out: Float64Array,
  cell = firstCell(mesh, face),
): void {
  const count = faceNodes(mesh, face, corners);
  const x = mesh.coordinates;
  const span = (from: number, to: number, axis: number): number =>
    x[3 * corners[to] + (axis % 3)] - x[3 * corners[from] + (axis % 3)];
  if (count > 2) {
    // The cross product of the diagonals, or on a triangle of two sides.
    const last = count === 4 ? 3 : 0;
    for (let i = 0; i < 3; i++) {
      out[i] = span(0, 2, i + 1) * span(1, last, i + 2) - span(0, 2, i + 2) * span(1, last, i + 1);
    }
  } else {
    const centroid = 3 * cell;
    let [along, squared] = [0, 0];
    for (let i = 0; i < 3; i++) {
      out[i] = x[3 * corners[0] + i] - mesh.cellCentroids[centroid + i];
      along += out[i] * span(0, count - 1, i);
      squared += span(0, count - 1, i) ** 2;
    }
    for (let i = 0; count === 2 && i < 3; i++) out[i] -= (along / squared) * span(0, 1, i);
  }
  const sign = count > 2 && cell !== firstCell(mesh, face) ? -1 : 1;
  const length = sign * Math.hypot(out[0], out[1], out[2]);
  for (let i = 0; i < 3; i++) out[i] /= length;
}
