import { SHAPES } from './shapes.ts';
import type { Mesh } from './types.ts';

/** A point this close to a face, as a share of the way to the centroid, is on it. */
const TOUCH = 1e-10;

/** The corners of one face, in the mesh's axes and measured from the cell's centroid. */
const corners = new Float64Array(12);
/** Where a cell's nodes lie along and across a segment, in units of its length. */
const along = new Float64Array(8);
const across = new Float64Array(8);
const interval = new Float64Array(2);

/**
 * The share of the segment from `a` to `b` that lies in a convex cell, or -1 if it misses. A
 * segment of no length is a point, with a share of 1. Coordinates are along the mesh's axes, which
 * the cells must fill. A warped face counts as its mean plane.
 */
export function clipSegment(
  mesh: Mesh,
  cell: number,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
): number {
  return clipInterval(mesh, cell, a, b, interval) ? interval[1] - interval[0] : -1;
}

/** As `clipSegment`, but writes the shares of the way at which the segment enters and leaves. */
export function clipInterval(
  mesh: Mesh,
  cell: number,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  out: Float64Array,
  touch = TOUCH,
): boolean {
  const { axes, coordinates, cellCentroids, cells, dimension } = mesh;
  const first = cells.nodeStart[cell];
  let enter = 0;
  let leave = 1;
  for (const face of SHAPES[cells.shapes[cell]].faces) {
    corners.fill(0);
    for (let k = 0; k < face.length; k++) {
      for (let i = 0; i < dimension; i++) {
        corners[3 * k + i] =
          coordinates[3 * cells.nodes[first + face[k]] + axes[i]] -
          cellCentroids[3 * cell + axes[i]];
      }
    }
    let reach = 0;
    let from = 0;
    let to = 0;
    for (let i = 0; i < dimension; i++) {
      const normal = normalComponent(face.length, i);
      const centroid = cellCentroids[3 * cell + axes[i]];
      reach +=
        (normal * (corners[i] + corners[3 + i] + corners[6 + i] + corners[9 + i])) / face.length;
      from += normal * (a[i] - centroid);
      to += normal * (b[i] - centroid);
    }
    // Positive beyond the face.
    from = from / reach - 1 - touch;
    to = to / reach - 1 - touch;
    if (from > 0 && to > 0) return false;
    if (from > 0) enter = Math.max(enter, from / (from - to));
    if (to > 0) leave = Math.min(leave, from / (from - to));
  }
  out[0] = enter;
  out[1] = leave;
  return enter <= leave;
}

/** Of a normal to the face in `corners`, of any length and either sign. */
function normalComponent(size: number, i: number): number {
  const c = corners;
  if (size === 1) return 1;
  if (size === 2) return i === 0 ? c[4] - c[1] : c[0] - c[3];
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  const last = 3 * (size - 1);
  return (
    (c[6 + j] - c[j]) * (c[last + k] - c[3 + k]) - (c[6 + k] - c[k]) * (c[last + j] - c[3 + j])
  );
}

/** Whether the segment meets the cell's shadow on the plane of the mesh's first two axes. */
export function crossesShadow(
  mesh: Mesh,
  cell: number,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
): boolean {
  const { axes, coordinates, cells } = mesh;
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const squared = dx * dx + dy * dy;
  if (squared === 0) return false;
  const first = cells.nodeStart[cell];
  const count = cells.nodeStart[cell + 1] - first;
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < count; k++) {
    const x = coordinates[3 * cells.nodes[first + k] + axes[0]] - a[0];
    const y = coordinates[3 * cells.nodes[first + k] + axes[1]] - a[1];
    along[k] = (x * dx + y * dy) / squared;
    across[k] = (y * dx - x * dy) / squared;
    // The shadow is the hull of the nodes: it meets the line where pairs of them straddle it.
    for (let j = 0; j <= k; j++) {
      const onLine = j === k && Math.abs(across[k]) <= TOUCH;
      if (!onLine && across[j] * across[k] >= 0) continue;
      const share = onLine ? 0 : across[k] / (across[k] - across[j]);
      const crossing = along[k] + share * (along[j] - along[k]);
      low = Math.min(low, crossing);
      high = Math.max(high, crossing);
    }
  }
  return low <= 1 + TOUCH && high >= -TOUCH;
}
