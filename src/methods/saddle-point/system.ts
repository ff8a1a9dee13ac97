import { SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';
import type { MixedSystem } from '../dual-graph/mixed-system.ts';
import { ROOT } from '../dual-graph/tree.ts';

/**
 * [M A; Aᵀ -C] with A = -divᵀ. The unknowns are the free arcs in order, and then the cells and junctions.
 * C is zero, or the diagonal `storage` of a time step.
 */
export function saddlePointMatrix(system: MixedSystem, storage?: Float64Array): SparseMatrix {
  const { problem, resistance, freeArcs, tail, head } = system;
  const unknownOf = new Int32Array(tail.length).fill(-1);
  freeArcs.forEach((arc, unknown) => (unknownOf[arc] = unknown));
  const builder = new SparseBuilder(
    freeArcs.length + problem.mesh.cellCount + problem.mesh.junctions.length,
  );
  const couple = (row: number, cell: number, sign: number): void => {
    builder.add(row, freeArcs.length + cell, sign);
    builder.add(freeArcs.length + cell, row, sign);
  };
  freeArcs.forEach((arc, row) => {
    for (let k = resistance.rowStart[arc]; k < resistance.rowStart[arc + 1]; k++) {
      const column = unknownOf[resistance.columns[k]];
      if (column >= 0) builder.add(row, column, resistance.values[k]);
    }
    couple(row, tail[arc], -1);
    if (head[arc] !== ROOT) couple(row, head[arc], 1);
  });
  storage?.forEach((c, cell) => builder.add(freeArcs.length + cell, freeArcs.length + cell, -c));
  return builder.build();
}
