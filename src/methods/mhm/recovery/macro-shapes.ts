import Delaunator from 'delaunator';
import type { Mesh } from '../../../mesh/types.ts';

/** A macro cell counts as convex if it fills this share of its hull. */
const FULL = 1 - 1e-9;

/** The diameter of a plane mesh, and whether it is convex. */
export function shapeOf({ coordinates, axes, nodeCount, cellVolumes }: Mesh): {
  diameter: number;
  convex: boolean;
} {
  const flat = new Float64Array(2 * nodeCount).map(
    (_, k) => coordinates[3 * (k >> 1) + axes[k & 1]] - coordinates[axes[k & 1]],
  );
  const hull = Array.from(new Delaunator(flat).hull, (node) =>
    flat.subarray(2 * node, 2 * node + 2),
  );
  let [diameter, twiceArea] = [0, 0];
  hull.forEach(([x, y], k) => {
    const [nextX, nextY] = hull[(k + 1) % hull.length];
    twiceArea += x * nextY - y * nextX;
    for (const other of hull) diameter = Math.max(diameter, Math.hypot(x - other[0], y - other[1]));
  });
  const area = cellVolumes.reduce((sum, volume) => sum + volume);
  return { diameter, convex: 2 * area >= FULL * Math.abs(twiceArea) };
}
