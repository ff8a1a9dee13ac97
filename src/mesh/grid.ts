import { checkCellCount } from '../core/limits.ts';
import { seededRandom } from '../core/random.ts';
import { uniformElements } from './build.ts';
import { HEXAHEDRON, PRISM, QUADRILATERAL, SHAPES, TETRAHEDRON, TRIANGLE } from './shapes.ts';
import type { MeshSource } from './types.ts';

export type CellName = 'triangle' | 'quadrilateral' | 'tetrahedron' | 'prism' | 'hexahedron';

export interface GridOptions {
  /** Boxes along each axis. */
  readonly grid: readonly number[];
  readonly size: readonly number[];
  readonly cell: CellName;
  readonly origin?: readonly number[];
  /** Of triangles and prisms; `up` runs from lower left to upper right. */
  readonly diagonal?: 'up' | 'down' | 'crisscross';
  /** Last box over first box, along each axis. */
  readonly grading?: readonly number[];
  /** Largest random move of an inner node, as a share of a box. */
  readonly jitter?: number;
  readonly seed?: number;
}

/** Corner c of a box is at x = c & 1, y = c & 2, z = c & 4. Corner 8 is the middle of its base. */
const MIDDLE = 8;
// prettier-ignore
const TRIANGLES = {
  up: [[0, 1, 3], [0, 3, 2]],
  down: [[0, 1, 2], [1, 3, 2]],
  crisscross: [[0, 1, MIDDLE], [1, 3, MIDDLE], [3, 2, MIDDLE], [2, 0, MIDDLE]],
};
/** Kuhn's six, round the main diagonal. */
const TETRAHEDRA = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

function boxCut({ cell, diagonal = 'up' }: GridOptions): { shape: number; corners: number[] } {
  const raise = (base: number[]): number[] => [...base, ...base.map((corner) => corner + 4)];
  const square = [0, 1, 3, 2];
  return {
    triangle: { shape: TRIANGLE, corners: TRIANGLES[diagonal].flat() },
    quadrilateral: { shape: QUADRILATERAL, corners: square },
    tetrahedron: { shape: TETRAHEDRON, corners: TETRAHEDRA },
    prism: { shape: PRISM, corners: TRIANGLES[diagonal].flatMap(raise) },
    hexahedron: { shape: HEXAHEDRON, corners: raise(square) },
  }[cell];
}

export function gridCellCount(options: GridOptions): number {
  const { shape, corners } = boxCut(options);
  return options.grid.reduce((count, n) => count * n, corners.length / SHAPES[shape].nodes.length);
}

/** A box cut into cells. */
export function gridSource(options: GridOptions): MeshSource {
  const cellCount = gridCellCount(options);
  checkCellCount(cellCount);
  const { shape, corners } = boxCut(options);
  const [nx, ny, nz = 1] = options.grid;
  const sheets = options.grid.length === 3 ? nz + 1 : 1;
  const latticeSize = (nx + 1) * (ny + 1) * sheets;
  const middles = corners.includes(MIDDLE) ? nx * ny * sheets : 0;
  const coordinates = new Float64Array(3 * (latticeSize + middles));
  placeLattice(options, coordinates);
  for (let m = 0; m < middles; m++) {
    const row = Math.floor(m / nx);
    const corner = (m % nx) + (nx + 1) * (row + Math.floor(row / ny));
    for (let i = 0, at = 3 * corner; i < 3; i++, at++) {
      const near = coordinates[at] + coordinates[at + 3];
      const far = coordinates[at + 3 * (nx + 1)] + coordinates[at + 3 * (nx + 2)];
      coordinates[3 * (latticeSize + m) + i] = (near + far) / 4;
    }
  }

  const steps = corners.map((c) =>
    c & MIDDLE
      ? nx * ny * ((c >> 2) & 1)
      : (c & 1) + (nx + 1) * (((c >> 1) & 1) + (ny + 1) * (c >> 2)),
  );
  const nodes = new Int32Array(nx * ny * nz * corners.length);
  for (let k = 0, box = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, box++) {
        const lowest = i + (nx + 1) * (j + (ny + 1) * k);
        for (let c = 0; c < steps.length; c++) {
          nodes[at++] = (corners[c] & MIDDLE ? latticeSize + box : lowest) + steps[c];
        }
      }
    }
  }
  const cellsPerBox = cellCount / (nx * ny * nz);
  const cellBox = new Int32Array(cellCount);
  for (let c = 0; c < cellCount; c++) cellBox[c] = Math.floor(c / cellsPerBox);
  return {
    coordinates,
    cells: uniformElements(shape, nodes),
    grid: { counts: [nx, ny, nz], cellBox },
  };
}

/** Writes the corners of the boxes, x fastest. */
function placeLattice(options: GridOptions, coordinates: Float64Array): void {
  const { grid, size, origin, grading, jitter = 0, seed = 1 } = options;
  const ticks = [0, 1, 2].map((axis) =>
    axis < grid.length
      ? gradedTicks(grid[axis], grading?.[axis] ?? 1).map(
          (t) => (origin?.[axis] ?? 0) + t * size[axis],
        )
      : Float64Array.of(0),
  );
  const random = seededRandom(seed);
  const index = [0, 0, 0];
  const move = [0, 0, 0];
  const isInner = (count: number, axis: number): boolean => index[axis] > 0 && index[axis] < count;
  let at = 0;
  for (index[2] = 0; index[2] < ticks[2].length; index[2]++) {
    for (index[1] = 0; index[1] < ticks[1].length; index[1]++) {
      for (index[0] = 0; index[0] < ticks[0].length; index[0]++, at += 3) {
        for (let axis = 0; axis < 3; axis++) coordinates[at + axis] = ticks[axis][index[axis]];
        if (jitter === 0 || !grid.every(isInner)) continue;
        do for (let axis = 0; axis < grid.length; axis++) move[axis] = 2 * random.uniform() - 1;
        while (Math.hypot(move[0], move[1], move[2]) > 1);
        for (let axis = 0; axis < grid.length; axis++) {
          const line = ticks[axis];
          const k = index[axis];
          const box = Math.min(line[k] - line[k - 1], line[k + 1] - line[k]);
          coordinates[at + axis] += jitter * box * move[axis];
        }
      }
    }
  }
}

/** From 0 to 1 in steps that grow by a constant factor, to `ratio` times the first. */
function gradedTicks(count: number, ratio: number): Float64Array {
  const rate = count > 1 ? Math.log(ratio) / (count - 1) : 0;
  return new Float64Array(count + 1).map((_, k) =>
    rate === 0 ? k / count : Math.expm1(rate * k) / Math.expm1(rate * count),
  );
}
