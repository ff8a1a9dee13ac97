import { checkCellCount } from '../core/limits.ts';
import { uniformElements } from './build.ts';
import { HEXAHEDRON, PRISM, QUADRILATERAL, SHAPES, TETRAHEDRON, TRIANGLE } from './shapes.ts';
import type { MeshSource } from './types.ts';

export type CellName = 'triangle' | 'quadrilateral' | 'tetrahedron' | 'prism' | 'hexahedron';

export interface GridOptions {
  /** Boxes along each axis. */
  readonly grid: readonly number[];
  readonly size: readonly number[];
  readonly cell: CellName;
}

/** How a box is cut into cells. Corner c of a box is at x = c & 1, y = c & 2, z = c & 4. */
// prettier-ignore
const BOX_CUTS: Record<CellName, { shape: number; corners: readonly number[] }> = {
  triangle: { shape: TRIANGLE, corners: [0, 1, 3, 0, 3, 2] },
  quadrilateral: { shape: QUADRILATERAL, corners: [0, 1, 3, 2] },
  // Kuhn's six tetrahedra round the main diagonal.
  tetrahedron: {
    shape: TETRAHEDRON,
    corners: [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7],
  },
  prism: { shape: PRISM, corners: [0, 1, 3, 4, 5, 7, 0, 3, 2, 4, 7, 6] },
  hexahedron: { shape: HEXAHEDRON, corners: [0, 1, 3, 2, 4, 5, 7, 6] },
};

/** A box from the origin. Squares are cut from lower left to upper right. */
export function gridSource({ grid, size, cell }: GridOptions): MeshSource {
  const { shape, corners } = BOX_CUTS[cell];
  const [nx, ny, nz = 1] = grid;
  const cellsPerBox = corners.length / SHAPES[shape].nodes.length;
  checkCellCount(nx * ny * nz * cellsPerBox);

  const sheets = grid.length === 3 ? nz + 1 : 1;
  const coordinates = new Float64Array(3 * (nx + 1) * (ny + 1) * sheets);
  for (let k = 0, at = 0; k < sheets; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        coordinates[at++] = (i / nx) * size[0];
        coordinates[at++] = (j / ny) * size[1];
        coordinates[at++] = (k / nz) * (size[2] ?? 0);
      }
    }
  }

  const steps = corners.map((c) => (c & 1) + (nx + 1) * (((c >> 1) & 1) + (ny + 1) * (c >> 2)));
  const nodes = new Int32Array(nx * ny * nz * corners.length);
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const origin = i + (nx + 1) * (j + (ny + 1) * k);
        for (let c = 0; c < steps.length; c++) nodes[at++] = origin + steps[c];
      }
    }
  }
  const cellBox = new Int32Array(nx * ny * nz * cellsPerBox);
  for (let c = 0; c < cellBox.length; c++) cellBox[c] = Math.floor(c / cellsPerBox);
  return {
    coordinates,
    cells: uniformElements(shape, nodes),
    grid: { counts: [nx, ny, nz], cellBox },
  };
}
