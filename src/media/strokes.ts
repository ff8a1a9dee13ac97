import { cellBins } from '../mesh/cell-bins.ts';
import { clipSegment, crossesShadow } from '../mesh/clip.ts';
import type { Mesh } from '../mesh/types.ts';

/**
 * Visits, perhaps more than once, the cells under a stroke: those whose centroids lie within
 * `radius` of the polyline, and those that the polyline itself meets. The latter make the thinnest
 * stroke a tight barrier and an unbroken channel.
 *
 * Points are along the mesh's axes. In a solid, points with two coordinates paint every layer.
 */
export function cellsUnderStroke(
  mesh: Mesh,
  points: readonly (readonly number[])[],
  radius: number,
  visit: (cell: number) => void,
): void {
  const { axes, cellCentroids } = mesh;
  const bins = cellBins(mesh);
  const size = points[0].length;
  const fills = size === mesh.dimension && size === axes.length;
  const meets = (cell: number, a: readonly number[], b: readonly number[]): boolean =>
    fills ? clipSegment(mesh, cell, a, b) >= 0 : size === 2 && crossesShadow(mesh, cell, a, b);

  for (let k = Math.min(1, points.length - 1); k < points.length; k++) {
    const a = points[Math.max(0, k - 1)];
    const b = points[k];
    const squaredLength = a.reduce((sum, value, i) => sum + (b[i] - value) ** 2, 0);
    bins.near(a, b, radius, (cell) => {
      let projection = 0;
      for (let i = 0; i < size; i++) {
        projection += (cellCentroids[3 * cell + axes[i]] - a[i]) * (b[i] - a[i]);
      }
      const share = squaredLength > 0 ? Math.max(0, Math.min(1, projection / squaredLength)) : 0;
      let squared = 0;
      for (let i = 0; i < size; i++) {
        const gap = cellCentroids[3 * cell + axes[i]] - a[i] - share * (b[i] - a[i]);
        squared += gap * gap;
      }
      if (squared <= radius * radius) visit(cell);
      else if (squared <= squaredReach(mesh, cell) && meets(cell, a, b)) visit(cell);
    });
  }
}

/** Just over the squared distance from the cell's centroid to its farthest node. */
function squaredReach({ cells, coordinates, cellCentroids }: Mesh, cell: number): number {
  let reach = 0;
  for (let k = cells.nodeStart[cell]; k < cells.nodeStart[cell + 1]; k++) {
    let squared = 0;
    for (let i = 0; i < 3; i++) {
      const gap = coordinates[3 * cells.nodes[k] + i] - cellCentroids[3 * cell + i];
      squared += gap * gap;
    }
    if (squared > reach) reach = squared;
  }
  return reach * (1 + 1e-9);
}
