import { cellBins } from '../mesh/cell-bins.ts';
import { clipSegment, crossesShadow } from '../mesh/clip.ts';
import type { Mesh } from '../mesh/types.ts';

/** Points are along the mesh's axes. In a solid, points with two coordinates paint every layer. */
export interface BrushPath {
  readonly points: readonly (readonly number[])[];
  readonly radius: number;
  /** The brush's vertical semi-axis; `radius` by default. */
  readonly height?: number;
}

/**
 * Visits, perhaps more than once, the cells under a stroke: those whose centroids the brush covers,
 * and those that the polyline itself meets. The latter make the thinnest stroke a tight barrier
 * and an unbroken channel.
 */
export function cellsUnderStroke(
  mesh: Mesh,
  { points, radius, height = radius }: BrushPath,
  visit: (cell: number) => void,
): void {
  const { axes, cellCentroids } = mesh;
  const bins = cellBins(mesh);
  const size = points[0].length;
  const fills = size === mesh.dimension && size === axes.length;
  const meets = (cell: number, a: readonly number[], b: readonly number[]): boolean =>
    fills ? clipSegment(mesh, cell, a, b) >= 0 : size === 2 && crossesShadow(mesh, cell, a, b);
  // Distances are measured with these weights, under which the brush is a ball.
  const wy = size > 1 ? 1 : 0;
  const wz = size > 2 ? radius / height : 0;
  const [ix, iy = 0, iz = 0] = axes;
  const margin = size > 2 ? Math.max(radius, height) : radius;

  for (let k = Math.min(1, points.length - 1); k < points.length; k++) {
    const [a, b] = [points[Math.max(0, k - 1)], points[k]];
    const [ax, ay = 0, az = 0] = a;
    const [dx, dy = 0, dz = 0] = b.map((end, i) => (end - a[i]) * [1, wy, wz][i]);
    const squaredLength = dx * dx + dy * dy + dz * dz || 1;
    bins.near(a, b, margin, (cell, reach) => {
      const x = cellCentroids[3 * cell + ix] - ax;
      const y = (cellCentroids[3 * cell + iy] - ay) * wy;
      const z = (cellCentroids[3 * cell + iz] - az) * wz;
      const share = Math.max(0, Math.min(1, (x * dx + y * dy + z * dz) / squaredLength));
      const gap = Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2 + (z - share * dz) ** 2);
      if (gap <= radius || (gap <= reach * Math.max(1, wz) && meets(cell, a, b))) visit(cell);
    });
  }
}
