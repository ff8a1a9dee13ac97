import { faceNodes } from './faces.ts';
import { locatorOf } from './locate.ts';
import type { Mesh } from './types.ts';

/** A face or a cell of a mesh. */
export interface Part {
  readonly kind: 'face' | 'cell';
  readonly index: number;
}

/** Within a cell, a face takes at most this share of the way to the centroid. */
const FACE_SHARE = 0.4;

/**
 * What is meant by pointing at x, y, z of a plane mesh: an edge within `reach`, or else the cell.
 * However small the cells are, each keeps its middle. `only` forces the kind.
 */
export function pickPart(
  mesh: Mesh,
  point: readonly number[],
  reach: number,
  only?: Part['kind'],
): Part | undefined {
  const locator = locatorOf(mesh);
  const cell = locator.find(point);
  if (only === 'cell') return cell < 0 ? undefined : { kind: 'cell', index: cell };
  const near =
    cell >= 0
      ? [cell]
      : locator.cellsInBox(
          point.map((x) => x - reach),
          point.map((x) => x + reach),
        );
  let [index, distance] = [-1, Infinity];
  for (const candidate of near) {
    for (const face of facesOf(mesh, candidate)) {
      const gap = distanceToEdge(mesh, face, point);
      if (gap < distance) [index, distance] = [face, gap];
    }
  }
  if (cell < 0) return distance <= reach ? { kind: 'face', index } : undefined;
  const depth = distanceToEdge(mesh, index, mesh.cellCentroids.subarray(3 * cell));
  const onEdge = only === 'face' || distance <= Math.min(reach, FACE_SHARE * depth);
  return onEdge ? { kind: 'face', index } : { kind: 'cell', index: cell };
}

/** The cell with the nearest centroid, or one of its faces: for any mesh and any point. */
export function nearestPart(mesh: Mesh, point: readonly number[], kind: Part['kind']): Part {
  const within = mesh.dimension === 2 && mesh.axes.length === 2 && pickPart(mesh, point, 0, kind);
  if (within) return within;
  const centroids = mesh.cellCentroids;
  let [nearest, least] = [0, Infinity];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let squared = 0;
    for (let i = 0; i < 3; i++) squared += (centroids[3 * cell + i] - point[i]) ** 2;
    if (squared < least) [nearest, least] = [cell, squared];
  }
  return { kind, index: kind === 'cell' ? nearest : facesOf(mesh, nearest)[0] };
}

export function facesOf({ cellFaces, cellStart }: Mesh, cell: number): number[] {
  return [...cellFaces.subarray(cellStart[cell], cellStart[cell + 1])];
}

export function cellsOf({ faceCells, faceStart }: Mesh, face: number): number[] {
  return [...faceCells.subarray(faceStart[face], faceStart[face + 1])];
}

function distanceToEdge(mesh: Mesh, face: number, point: ArrayLike<number>): number {
  const corners = new Int32Array(4);
  const last = faceNodes(mesh, face, corners) - 1;
  const from = (node: number, axis: number): number => mesh.coordinates[3 * corners[node] + axis];
  const along = mesh.axes.map((axis) => from(last, axis) - from(0, axis));
  const offset = mesh.axes.map((axis) => point[axis] - from(0, axis));
  const share = along.reduce((sum, d, i) => sum + d * offset[i], 0) / Math.hypot(...along) ** 2;
  const clamped = Math.min(1, Math.max(0, share || 0));
  return Math.hypot(...offset.map((d, i) => d - clamped * along[i]));
}
