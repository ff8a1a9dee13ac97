import { DisjointSets } from '../../../core/disjoint-sets.ts';
import { InputError } from '../../../core/errors.ts';
import { buildMesh } from '../../../mesh/build.ts';
import { refineUniformly } from '../../../mesh/refine/uniform.ts';
import { allIndices } from '../../../mesh/subset.ts';
import type { Mesh, MeshSource } from '../../../mesh/types.ts';
import { type FaceOptions, macroFaces } from './macro-faces.ts';
import type { Partition } from './types.ts';

export type { FaceOptions };

/**
 * One macro cell for each connected set of cells with one label, numbered as their first cells are.
 * Faces are the flat stretches of their outlines unless `options.jagged` says otherwise.
 */
export function byLabels(
  mesh: Mesh,
  labels: ArrayLike<number>,
  options: FaceOptions = {},
): Partition {
  if (mesh.dimension < 2 || mesh.axes.length > mesh.dimension) {
    throw new InputError(
      'macro cells need a plane or solid mesh, not lines or a surface in space.',
    );
  }
  const sets = new DisjointSets(mesh.cellCount);
  for (let face = 0; face < mesh.faceCount; face++) {
    const one = mesh.faceCells[mesh.faceStart[face]];
    const other = mesh.faceCells[mesh.faceStart[face + 1] - 1];
    if (labels[one] === labels[other]) sets.join(one, other);
  }
  const macroOf = new Int32Array(mesh.cellCount);
  const groups: number[][] = [];
  sets.roots().forEach((root, cell) => {
    macroOf[cell] = root === cell ? groups.push([]) - 1 : macroOf[root];
    groups[macroOf[cell]].push(cell);
  });

  const faces = macroFaces(mesh, macroOf, groups, options);
  const cells = groups.map((group) => ({ members: Int32Array.from(group), faces: [] as number[] }));
  faces.forEach(({ first, second }, face) => {
    cells[first].faces.push(face);
    if (second >= 0) cells[second].faces.push(face);
  });
  return { mesh, macroOf, cells, faces };
}

/** Each cell is a macro cell. `SkeletonOptions.level` can then give it a sub-mesh of its own. */
export function singleCells(mesh: Mesh, options?: FaceOptions): Partition {
  return byLabels(mesh, allIndices(mesh.cellCount), options);
}

/** Equal boxes over any mesh, `counts` along each of its axes. Their faces follow its cells. */
export function byBoxes(mesh: Mesh, counts: readonly number[], options?: FaceOptions): Partition {
  return byLabels(mesh, boxLabels(mesh, counts), { jagged: true, ...options });
}

/** The box of each cell, first axis fastest. The cells of one box of a grid stay together. */
export function boxLabels(mesh: Mesh, counts: readonly number[]): Int32Array {
  const { axes, bounds, grid, cellCentroids } = mesh;
  const labels = new Int32Array(mesh.cellCount);
  let [stride, gridStride] = [1, 1];
  axes.forEach((axis, k) => {
    const boxes = grid?.counts[k] ?? 0;
    const extent = bounds.max[axis] - bounds.min[axis];
    for (let cell = 0; cell < labels.length; cell++) {
      const share =
        grid && counts[k] <= boxes
          ? ((Math.floor(grid.cellBox[cell] / gridStride) % boxes) + 0.5) / boxes
          : (cellCentroids[3 * cell + axis] - bounds.min[axis]) / extent;
      labels[cell] += stride * Math.min(Math.floor(share * counts[k] + 1e-9), counts[k] - 1);
    }
    stride *= counts[k];
    gridStride *= boxes;
  });
  return labels;
}

/**
 * A coarse mesh with every edge halved `levels` times, and the coarse cell of each fine one.
 * `byLabels` makes them macro cells, which keep the coarse cells' numbers.
 */
export function refinedWithLabels(
  coarse: MeshSource,
  levels: number,
): { mesh: Mesh; labels: Int32Array } {
  let source = coarse;
  for (let level = 0; level < levels; level++) source = refineUniformly(source);
  const mesh = buildMesh(source);
  const brood = mesh.cellCount / coarse.cells.shapes.length;
  return { mesh, labels: allIndices(mesh.cellCount).map((cell) => Math.floor(cell / brood)) };
}

/** Each cell of a coarse mesh with its uniform refinement, in one conforming fine mesh. */
export function refinedCells(coarse: MeshSource, levels: number, options?: FaceOptions): Partition {
  const { mesh, labels } = refinedWithLabels(coarse, levels);
  return byLabels(mesh, labels, options);
}
