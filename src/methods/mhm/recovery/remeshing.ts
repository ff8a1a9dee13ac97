import type { OptionValues } from '../../../core/options.ts';
import { buildMesh } from '../../../mesh/build.ts';
import { bisectCells } from '../../../mesh/refine/local.ts';
import { splitIntoSimplices } from '../../../mesh/refine/simplices.ts';
import { TRIANGLE } from '../../../mesh/shapes.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { Partition } from '../engine/types.ts';
import { partitionFor } from '../macro-cells.ts';

/**
 * The macro cells: groups of the first mesh's cells, by their `labels`, over triangles that stay as
 * they are; or with no labels the triangles themselves.
 */
export interface MacroMesh {
  readonly triangles: Mesh;
  readonly labels?: Int32Array;
}

export function firstMacroMesh(mesh: Mesh, options: OptionValues): MacroMesh {
  const { coordinates, cells } = mesh;
  const triangular = cells.shapes.every((shape) => shape === TRIANGLE);
  const triangles = triangular ? mesh : buildMesh(splitIntoSimplices({ coordinates, cells }));
  if (options.macroCells === 'cells') return { triangles };
  return { triangles, labels: partitionFor(mesh, options).macroOf };
}

/** Halves the marked triangles, and as many others as keep the macro mesh conforming. */
export function bisected({ coordinates, cells }: Mesh, marked: readonly number[]): MacroMesh {
  return { triangles: buildMesh(bisectCells({ coordinates, cells }, marked)) };
}

/**
 * For each macro cell, the quarter that each of its first cells would go to. The cells of one box
 * of a grid stay together, so a macro cell may have just one.
 */
export function quarters(
  first: Mesh,
  { cells }: Partition,
  parents: ArrayLike<number>,
): Map<number, number>[] {
  const { grid, axes, cellCentroids } = first;
  const place = (cell: number, k: number): number => {
    if (!grid) return cellCentroids[3 * cell + axes[k]];
    return k === 0
      ? grid.cellBox[cell] % grid.counts[0]
      : Math.floor(grid.cellBox[cell] / grid.counts[0]);
  };
  return cells.map(({ members }) => {
    const own = Array.from(members, (cell) => parents[cell]);
    const [x, y] = [0, 1].map((k) => {
      const low = own.reduce((least, cell) => Math.min(least, place(cell, k)), Infinity);
      return (low + own.reduce((most, cell) => Math.max(most, place(cell, k)), low)) / 2;
    });
    return new Map(
      own.map((cell) => [cell, Number(place(cell, 0) > x) + 2 * Number(place(cell, 1) > y)]),
    );
  });
}

export function quartered(
  { triangles }: MacroMesh,
  parts: readonly Map<number, number>[],
  marked: readonly number[],
): MacroMesh {
  const labels = new Int32Array(parts.reduce((sum, cells) => sum + cells.size, 0));
  const chosen = new Set(marked);
  parts.forEach((cells, macro) =>
    cells.forEach(
      (quarter, cell) => (labels[cell] = 4 * macro + (chosen.has(macro) ? quarter : 0)),
    ),
  );
  return { triangles, labels };
}
