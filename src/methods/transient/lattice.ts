import { QUADRILATERAL } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';

/** The x and the y of the lines of a grid of rectangles, rising. */
export type Lattice = readonly [Float64Array, Float64Array];

/** Undefined unless the mesh is a whole grid of rectangles, numbered as `gridSource` does. */
export function latticeOf({
  grid,
  cells,
  coordinates,
  cellCount,
  nodeCount,
}: Mesh): Lattice | undefined {
  if (!grid) return undefined;
  const [nx, ny] = grid.counts;
  if (cellCount !== nx * ny || nodeCount !== (nx + 1) * (ny + 1)) return undefined;
  const xs = new Float64Array(nx + 1).map((_, i) => coordinates[3 * i]);
  const ys = new Float64Array(ny + 1).map((_, j) => coordinates[3 * j * (nx + 1) + 1]);
  for (let node = 0; node < nodeCount; node++) {
    const [i, j] = [node % (nx + 1), Math.floor(node / (nx + 1))];
    if (coordinates[3 * node] !== xs[i] || coordinates[3 * node + 1] !== ys[j]) return undefined;
  }
  const inOrder = (shape: number, cell: number): boolean =>
    shape === QUADRILATERAL && cells.nodes[4 * cell] === cell + Math.floor(cell / nx);
  return xs[nx] > xs[0] && ys[ny] > ys[0] && cells.shapes.every(inOrder) ? [xs, ys] : undefined;
}
