import { formatPoint } from '../core/format.ts';
import { faceNodes } from './faces.ts';
import { CellMap } from './mapping.ts';
import { quadratureRule } from './quadrature.ts';
import { SHAPES } from './shapes.ts';
import type { Mesh, MeshSource } from './types.ts';

/** Reference centroid of each shape. */
export const REFERENCE_CENTROIDS: readonly (readonly number[])[] = SHAPES.map(({ nodes }) =>
  [0, 1, 2].map((axis) => nodes.reduce((sum, node) => sum + node[axis], 0) / nodes.length),
);

/** Volumes and centroids of positively oriented cells. */
export function measureCells(source: MeshSource): Pick<Mesh, 'cellVolumes' | 'cellCentroids'> {
  const cellCount = source.cells.shapes.length;
  const cellVolumes = new Float64Array(cellCount);
  const cellCentroids = new Float64Array(3 * cellCount);
  const map = new CellMap(source);
  const point = new Float64Array(3);
  const centreRules = SHAPES.map(({ volume }, shape) =>
    Float64Array.of(...REFERENCE_CENTROIDS[shape], volume),
  );
  for (let cell = 0; cell < cellCount; cell++) {
    map.moveTo(cell);
    const rule = map.affine ? centreRules[map.shape] : quadratureRule(map.shape, 2);
    for (let q = 0; q < rule.length; q += 4) {
      const weight = rule[q + 3] * map.differentiate(rule[q], rule[q + 1], rule[q + 2]);
      map.position(rule[q], rule[q + 1], rule[q + 2], point);
      cellVolumes[cell] += weight;
      // A running mean leaves the centroid of an affine cell unrounded.
      const share = weight / cellVolumes[cell];
      for (let i = 0; i < 3; i++) {
        cellCentroids[3 * cell + i] += share * (point[i] - cellCentroids[3 * cell + i]);
      }
    }
  }
  return { cellVolumes, cellCentroids };
}

const corners = new Int32Array(4);
const diagonals = new Float64Array(6);

/** Writes the mean of the face's nodes. */
export function faceCentre(mesh: Mesh, face: number, out: Float64Array): void {
  const count = faceNodes(mesh, face, corners);
  for (let i = 0; i < 3; i++) {
    let sum = 0;
    for (let k = 0; k < count; k++) sum += mesh.coordinates[3 * corners[k] + i];
    out[i] = sum / count;
  }
}

/** Length in two dimensions; for a warped face, the area of its projection. */
export function faceArea(mesh: Mesh, face: number): number {
  const count = faceNodes(mesh, face, corners);
  if (count === 1) return 1;
  const x = mesh.coordinates;
  const d = diagonals;
  for (let i = 0; i < 3; i++) {
    d[i] = x[3 * corners[count === 2 ? 1 : 2] + i] - x[3 * corners[0] + i];
    d[3 + i] = x[3 * corners[count - 1] + i] - x[3 * corners[1] + i];
  }
  if (count === 2) return Math.hypot(d[0], d[1], d[2]);
  return (
    Math.hypot(d[1] * d[5] - d[2] * d[4], d[2] * d[3] - d[0] * d[5], d[0] * d[4] - d[1] * d[3]) / 2
  );
}

/** "cell 17 at (0.5, 0.25)", for messages. */
export function describeCell(mesh: Mesh, cell: number): string {
  const centroid = mesh.axes.map((axis) => mesh.cellCentroids[3 * cell + axis]);
  return `cell ${mesh.cells.labels?.[cell] ?? cell + 1} at ${formatPoint(centroid)}`;
}

/** Of the bounding box. */
export function longestSide({ bounds }: Mesh): number {
  return Math.max(...bounds.max.map((max, axis) => max - bounds.min[axis]));
}
