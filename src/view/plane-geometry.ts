import { faceNodes } from '../mesh/faces.ts';
import { splitAtWalls } from '../mesh/fractures/walls.ts';
import type { Mesh } from '../mesh/types.ts';
import type { Box } from './projection.ts';

/** What drawing a plane mesh needs. It takes a pass over the cells: make it off the UI thread. */
export interface PlaneGeometry {
  readonly bounds: Box;
  readonly cellCount: number;
  readonly nodeCount: number;
  /** x, y of three vertices for each triangle, from `bounds.min`, in units of `extentOf(bounds)`. */
  readonly positions: Float32Array;
  /**
   * Cell and node of each vertex. Half a quadrilateral has -1 - cell, and its first vertex faces
   * the diagonal.
   */
  readonly owners: Float32Array;
  /** The boundary as closed loops of x, y, with the domain on the left. */
  readonly outline: readonly Float64Array[];
}

export const TRIANGLE_CORNERS = [0, 1, 2];
export const QUADRILATERAL_CORNERS = [1, 2, 0, 3, 0, 2];

export function isPlane(mesh: Mesh): boolean {
  return mesh.dimension === 2 && mesh.axes.length === 2;
}

export function extentOf({ min, max }: Box): number {
  return Math.max(max[0] - min[0], max[1] - min[1]);
}

export function planeGeometry(mesh: Mesh): PlaneGeometry {
  const { coordinates, cells, cellCount, nodeCount } = splitAtWalls(mesh);
  const { nodes, nodeStart } = cells;
  const [u, v] = mesh.axes;
  const { min, max } = mesh.bounds;
  const bounds: Box = { min: [min[u], min[v]], max: [max[u], max[v]] };
  const extent = extentOf(bounds);
  const vertexCount = 3 * (nodeStart[cellCount] - 2 * cellCount);
  const positions = new Float32Array(2 * vertexCount);
  const owners = new Float32Array(2 * vertexCount);
  for (let cell = 0, at = 0; cell < cellCount; cell++) {
    const halved = nodeStart[cell + 1] - nodeStart[cell] === 4;
    const corners = halved ? QUADRILATERAL_CORNERS : TRIANGLE_CORNERS;
    for (let k = 0; k < corners.length; k++, at += 2) {
      const node = nodes[nodeStart[cell] + corners[k]];
      positions[at] = (coordinates[3 * node + u] - min[u]) / extent;
      positions[at + 1] = (coordinates[3 * node + v] - min[v]) / extent;
      owners[at] = halved ? -1 - cell : cell;
      owners[at + 1] = node;
    }
  }
  const outline = chainFaces(mesh, mesh.boundaryFaces);
  return { bounds, cellCount, nodeCount, positions, owners, outline };
}

/** Joins boundary faces into polylines of x, y, with the domain on their left. */
export function chainFaces(mesh: Mesh, faces: Iterable<number>): Float64Array[] {
  const ends = new Int32Array(4);
  const successors = new Map<number, number[]>();
  const entered = new Set<number>();
  for (const face of faces) {
    faceNodes(mesh, face, ends);
    successors.set(ends[0], [...(successors.get(ends[0]) ?? []), ends[1]]);
    entered.add(ends[1]);
  }
  const starts = [...successors.keys()];
  const lines: Float64Array[] = [];
  // Open chains go first, or a walk could start in the middle of one.
  for (const start of [...starts.filter((node) => !entered.has(node)), ...starts]) {
    while (successors.get(start)?.length) {
      const line: number[] = [];
      for (let node: number | undefined = start; node !== undefined;) {
        for (const axis of mesh.axes) line.push(mesh.coordinates[3 * node + axis]);
        node = successors.get(node)?.pop();
      }
      lines.push(Float64Array.from(line));
    }
  }
  return lines;
}
