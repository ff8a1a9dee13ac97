import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import type { OptionValues } from '../../core/options.ts';
import type { Mesh } from '../../mesh/types.ts';
import { boxLabels, byBoxes, byLabels, type FaceOptions, singleCells } from './engine/partition.ts';
import type { MultiscaleContext, Partition } from './engine/types.ts';

/** Each macro cell has a mesh and tables of its own, of some ten kilobytes at the least. */
export const MAX_MACRO_CELLS = 40_000;

export function checkMacroCount(count: number): void {
  if (count <= MAX_MACRO_CELLS) return;
  throw new InputError(
    `there would be ${formatCount(count)} macro cells, and the limit is ` +
      `${formatCount(MAX_MACRO_CELLS)}. Use fewer boxes, or a coarser mesh.`,
  );
}

/** The macro cells that the values of `MACRO_OPTIONS` ask for. */
export function partitionFor(mesh: Mesh, options: OptionValues, faces?: FaceOptions): Partition {
  const counts = boxCounts(mesh, Number(options.boxes));
  const boxes = counts.reduce((a, b) => a * b);
  const expected = { cells: mesh.cellCount, regions: 1, boxes }[options.macroCells] ?? 2 * boxes;
  checkMacroCount(Math.min(expected, mesh.cellCount));
  switch (options.macroCells) {
    case 'cells':
      return singleCells(mesh, faces);
    case 'regions':
      return byLabels(mesh, regionLabels(mesh), { jagged: true, ...faces });
    case 'triangles':
      return byLabels(mesh, triangleLabels(mesh, counts), { jagged: true, ...faces });
    case 'ells':
      return byLabels(mesh, ellLabels(mesh, counts), { jagged: !mesh.grid, ...faces });
    default:
      return byBoxes(mesh, counts, faces);
  }
}

/** `longest` boxes along the longest side, and along the others as many as keep them square. */
export function boxCounts({ axes, bounds }: Mesh, longest: number): number[] {
  const sides = axes.map((axis) => bounds.max[axis] - bounds.min[axis]);
  return sides.map((side) => Math.max(1, Math.round((longest * side) / Math.max(...sides))));
}

/** A cell that is in several regions goes with the last. */
function regionLabels({ cellCount, regions }: Mesh): Int32Array {
  if (regions.length === 0) {
    throw new InputError('the mesh has no regions to make macro cells of. Use boxes instead.');
  }
  const labels = new Int32Array(cellCount).fill(-1);
  regions.forEach(({ members }, region) => members.forEach((cell) => (labels[cell] = region)));
  return labels;
}

/** Each box cut from lower left to upper right. A cell on the diagonal goes below it. */
function triangleLabels(mesh: Mesh, counts: readonly number[]): Int32Array {
  const { axes, bounds, cellCentroids } = mesh;
  const along = (cell: number, k: number): number =>
    (counts[k] * (cellCentroids[3 * cell + axes[k]] - bounds.min[axes[k]])) /
    (bounds.max[axes[k]] - bounds.min[axes[k]]);
  return boxLabels(mesh, counts).map((box, cell) => {
    const [i, j] = [box % counts[0], Math.floor(box / counts[0]) % counts[1]];
    return 2 * box + Number(along(cell, 1) - j > along(cell, 0) - i + 1e-9);
  });
}

/** Each box as three by two parts, which make two L-shapes that interlock. */
export function ellLabels(mesh: Mesh, [nx, ny, nz = 1]: readonly number[]): Int32Array {
  return boxLabels(mesh, [3 * nx, 2 * ny, nz]).map((part) => {
    const [i, j] = [part % (3 * nx), Math.floor(part / (3 * nx))];
    return 2 * (Math.floor(i / 3) + nx * (j >> 1)) + Number((i % 3) + (j % 2) > 1);
  });
}

/** A method's context for the engine, with the value of `WORKERS_OPTION`. */
export function engineContext(
  context: MultiscaleContext & { readonly options: OptionValues },
): MultiscaleContext {
  const workers = Number(context.options.workers ?? -1);
  return { ...context, workers: workers < 0 ? undefined : workers };
}

/** What `build` gave last time, if all of `inputs` are the same objects or values as then. */
export function remembered<T>(
  memory: Map<string, unknown> | undefined,
  key: string,
  inputs: readonly unknown[],
  build: () => T,
): T {
  const last = memory?.get(key) as { inputs: readonly unknown[]; value: T } | undefined;
  if (last && inputs.every((input, k) => input === last.inputs[k])) return last.value;
  const value = build();
  memory?.set(key, { inputs, value });
  return value;
}
