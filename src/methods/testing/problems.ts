import { buildMesh, uniformElements } from '../../mesh/build.ts';
import type { Mesh } from '../../mesh/types.ts';

/** A mesh of one shape, less the cells whose centroids meet a condition. */
export function meshWithout(mesh: Mesh, isGone: (x: number, y: number, cell: number) => boolean) {
  const { shapes, nodeStart, nodes } = mesh.cells;
  const kept = Array.from(shapes.keys())
    .filter((cell) => !isGone(mesh.cellCentroids[3 * cell], mesh.cellCentroids[3 * cell + 1], cell))
    .flatMap((cell) => [...nodes.subarray(nodeStart[cell], nodeStart[cell + 1])]);
  return buildMesh({
    coordinates: mesh.coordinates,
    cells: uniformElements(shapes[0], Int32Array.from(kept)),
  });
}

/** The largest difference, over the largest entry of `expected`. */
export function relativeGap(actual: Float64Array, expected: Float64Array) {
  let gap = 0;
  let size = 0;
  expected.forEach((value, k) => {
    gap = Math.max(gap, Math.abs(actual[k] - value));
    size = Math.max(size, Math.abs(value));
  });
  return gap === 0 ? 0 : gap / size;
}
