import { readTensor, type TensorField } from '../../elements/tensor-field.ts';
import { cellAverages } from '../../mesh/averages.ts';
import { buildMesh } from '../../mesh/build.ts';
import { faceNodes, neighbourCell } from '../../mesh/faces.ts';
import { allIndices, keepCells } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { cross } from '../../mesh/vectors.ts';
import { solveProblem } from '../../methods/solve-problem.ts';
import { FLUX, PRESSURE } from '../../problem/types.ts';
import { facesAsCells } from './conditions.ts';
import type { Perforation } from './perforations.ts';
import { tensorsFromEntries } from './tensors.ts';

/** The patch reaches this many times as far from the well as the nodes of its own cells. */
const PATCH_REACH = 5;
const PATCH_CELLS_PER_OPENING = 400;
const MAX_PATCH_CELLS = 20_000;

/** K across a vertical well. */
interface PlaneTensor {
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
  /** The root of its determinant. */
  readonly mean: number;
  readonly vertical: number;
}

export function acrossWell({ axes }: Mesh, field: TensorField, cell: number): PlaneTensor {
  const k = new Float64Array(6);
  readTensor(field, cell, k);
  const [xx, yy, vertical] = [k[axes[0]], k[axes[1]], k[2]];
  const xy = k[axes[0] === 1 ? 4 : axes[1] === 1 ? 3 : 5];
  return { xx, yy, xy, vertical, mean: Math.sqrt(xx * yy - xy * xy) };
}

/**
 * For each cell of a well, the radius r₀ at which steady radial flow has that cell's pressure
 * (Peaceman, "Interpretation of well-block pressures in numerical reservoir simulation").
 *
 * Peaceman's 0.2 h belongs to finite differences on squares. Here r₀ is measured, for any shape and
 * anisotropy, by solving on a patch of the mesh with uniform K and the exact pressure on its rim.
 */
export async function equivalentRadii(
  mesh: Mesh,
  column: readonly Perforation[],
  { mean, ...tensor }: PlaneTensor,
): Promise<number[]> {
  const [xx, yy, xy, zz] = [tensor.xx, tensor.yy, tensor.xy, tensor.vertical].map((k) => k / mean);
  const { axes, cellCentroids } = mesh;
  const height = column.reduce((sum, { length }) => sum + length, 0);
  const [x0, y0] = axes.map((axis) =>
    column.reduce(
      (sum, { cell, length }) => sum + (length / height) * cellCentroids[3 * cell + axis],
      0,
    ),
  );
  // Distance from the well in the coordinates that make K isotropic and keep areas.
  const distance = (points: Float64Array, k: number): number => {
    const [x, y] = [points[3 * k + axes[0]] - x0, points[3 * k + axes[1]] - y0];
    return Math.sqrt(yy * x * x - 2 * xy * x * y + xx * y * y);
  };

  const cells = growPatch(mesh, column, distance);
  const patch = buildMesh(keepCells({ coordinates: mesh.coordinates, cells: mesh.cells }, cells));
  const rim = patch.boundaryFaces;
  const exact = (points: Float64Array): Float64Array =>
    new Float64Array(points.length / 3).map((_, k) => -Math.log(distance(points, k)));
  const pressures = cellAverages(facesAsCells(patch, rim), allIndices(rim.length), exact, 4);
  const kinds = Uint8Array.from(rim, (face) => (isLevel(patch, face) ? FLUX : PRESSURE));
  const uniform = (value: number): Float64Array => new Float64Array(cells.length).fill(value);
  const [first, shear] = [uniform(xx), uniform(xy)];
  const sources = uniform(0);
  column.forEach(({ length }, k) => (sources[k] = 2 * Math.PI * length));

  const { pressure } = await solveProblem(
    {
      mesh: patch,
      permeability: tensorsFromEntries(axes, [first, uniform(yy), uniform(zz)], [[first, shear]]),
      sources,
      links: [],
      boundary: {
        kinds,
        values: pressures.map((value, k) => (kinds[k] === FLUX ? 0 : value)),
        conductances: new Float64Array(rim.length),
      },
      namedBoundaries: [],
    },
    { backend: 'cpu', tolerance: 1e-6 },
  );
  // In the stretched coordinates the bore is an ellipse, which acts as a circle of its mean radius.
  const ellipse = Math.sqrt(xx + yy + 2) / 2;
  return column.map((_, k) => Math.exp(-pressure[k]) / ellipse);
}

/** The well's own cells, in order, and then those round them. */
function growPatch(
  mesh: Mesh,
  column: readonly Perforation[],
  distance: (points: Float64Array, k: number) => number,
): Int32Array {
  const { nodeStart, nodes } = mesh.cells;
  const patch = new Set(column.map(({ cell }) => cell));
  let reach = 0;
  for (const cell of patch) {
    for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) {
      reach = Math.max(reach, PATCH_REACH * distance(mesh.coordinates, nodes[k]));
    }
  }
  const most = Math.min(MAX_PATCH_CELLS, PATCH_CELLS_PER_OPENING * column.length);
  for (const cell of patch) {
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const next = neighbourCell(mesh, mesh.cellFaces[side], cell);
      if (next >= 0 && patch.size < most && distance(mesh.cellCentroids, next) < reach)
        patch.add(next);
    }
  }
  return Int32Array.from(patch);
}

/** Whether a face of a solid slopes by less than one in three, so that radial flow runs along it. */
function isLevel(mesh: Mesh, face: number): boolean {
  const nodes = new Int32Array(4);
  const count = faceNodes(mesh, face, nodes);
  if (count < 3) return false;
  const span = (from: number, to: number): number[] =>
    [0, 1, 2].map(
      (i) => mesh.coordinates[3 * nodes[to] + i] - mesh.coordinates[3 * nodes[from] + i],
    );
  const [x, y, z] = cross(span(0, 2), span(1, count - 1));
  return 3 * Math.hypot(x, y) < Math.abs(z);
}
