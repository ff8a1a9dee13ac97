import { REFERENCE_CENTROIDS } from './geometry.ts';
import type { CellMap } from './mapping.ts';

/**
 * The faces of each reference cell as planes, four numbers each: n and d, where the cell has
 * n·ξ ≤ d. The gap d - n·ξ runs from 0 on the face to 1 at the nodes farthest from it.
 */
// prettier-ignore
export const FACE_PLANES: readonly Float64Array[] = [
  [],
  [-1, 0, 0, 0,   1, 0, 0, 1],
  [0, -1, 0, 0,   1, 1, 0, 1,   -1, 0, 0, 0],
  [0, -1, 0, 0,   1, 0, 0, 1,   0, 1, 0, 1,   -1, 0, 0, 0],
  [1, 1, 1, 1,   -1, 0, 0, 0,   0, -1, 0, 0,   0, 0, -1, 0],
  [0, -1, 0, 0,   1, 1, 0, 1,   -1, 0, 0, 0,   0, 0, -1, 0,   0, 0, 1, 1],
  [-1, 0, 0, 0,   1, 0, 0, 1,   0, -1, 0, 0,   0, 1, 0, 1,   0, 0, -1, 0,   0, 0, 1, 1],
].map((planes) => Float64Array.from(planes));

const NEWTON_STEPS = 24;
/** Newton's method converges quadratically: after a step this small, the next is round-off. */
const LAST_STEP = 1e-9;

/** The gap from a reference point to face `face`: negative beyond it. */
export function faceGap(shape: number, face: number, local: ArrayLike<number>): number {
  const p = FACE_PLANES[shape];
  const k = 4 * face;
  return p[k + 3] - p[k] * local[0] - p[k + 1] * local[1] - p[k + 2] * local[2];
}

/** The smallest gap from a reference point to a face: negative outside the cell. */
export function depthInside(shape: number, local: ArrayLike<number>): number {
  let depth = Infinity;
  for (let face = 0; 4 * face < FACE_PLANES[shape].length; face++) {
    depth = Math.min(depth, faceGap(shape, face, local));
  }
  return depth;
}

/** Moves a reference point that lies outside towards the centre, as far as the cell's boundary. */
export function pullInside(shape: number, local: Float64Array): void {
  const centre = REFERENCE_CENTROIDS[shape];
  for (let face = 0; 4 * face < FACE_PLANES[shape].length; face++) {
    const gap = faceGap(shape, face, local);
    if (gap >= 0) continue;
    const share = gap / (gap - faceGap(shape, face, centre));
    for (let i = 0; i < 3; i++) local[i] += share * (centre[i] - local[i]);
  }
}

const image = new Float64Array(3);
const frame = new Float64Array(9);

/**
 * Writes the reference point that `map` takes to `point`, or nearest to it if the cell has fewer
 * than three dimensions. Returns the distance that remains over the cell's size; Infinity if
 * Newton's method fails, as it may far outside a distorted cell.
 */
export function invertMap(map: CellMap, point: ArrayLike<number>, local: Float64Array): number {
  for (let i = 0; i < 3; i++) local[i] = REFERENCE_CENTROIDS[map.shape][i];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const volume = map.differentiate(local[0], local[1], local[2]);
    map.position(local[0], local[1], local[2], image);
    for (let i = 0; i < 3; i++) image[i] = point[i] - image[i];
    dualFrame(map, volume);
    let largest = 0;
    for (let k = 0; k < map.dimension; k++) {
      const change =
        frame[3 * k] * image[0] + frame[3 * k + 1] * image[1] + frame[3 * k + 2] * image[2];
      local[k] += change;
      largest = Math.max(largest, Math.abs(change));
    }
    if (!map.affine && !(largest < LAST_STEP)) continue;
    if (map.dimension === 3) return 0;
    map.position(local[0], local[1], local[2], image);
    const distance = Math.hypot(point[0] - image[0], point[1] - image[1], point[2] - image[2]);
    return distance / volume ** (1 / map.dimension);
  }
  return Infinity;
}

/** The gradient of each reference coordinate, where `map` last gave `volume`. The array is reused. */
export function inverseJacobian(map: CellMap, volume: number): Float64Array {
  dualFrame(map, volume);
  return frame;
}

/** Sets `frame` to the rows of the Jacobian's inverse, or of its pseudo-inverse. */
function dualFrame({ jacobian: j, dimension }: CellMap, volume: number): void {
  if (dimension === 1) {
    for (let i = 0; i < 3; i++) frame[i] = j[i] / (volume * volume);
    return;
  }
  scaledCross(j, 0, j, 3, volume, 6);
  // A surface's unit normal, now in the last row, stands in for its third column.
  const third = dimension === 3 ? j : frame;
  scaledCross(j, 3, third, 6, volume, 0);
  scaledCross(third, 6, j, 0, volume, 3);
}

function scaledCross(
  a: Float64Array,
  i: number,
  b: Float64Array,
  k: number,
  divisor: number,
  row: number,
): void {
  frame[row] = (a[i + 1] * b[k + 2] - a[i + 2] * b[k + 1]) / divisor;
  frame[row + 1] = (a[i + 2] * b[k] - a[i] * b[k + 2]) / divisor;
  frame[row + 2] = (a[i] * b[k + 1] - a[i + 1] * b[k]) / divisor;
}
