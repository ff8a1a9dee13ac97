import type { ElementMatrices } from '../linear-system.ts';
import { type SparseMatrix, transpose } from '../sparse.ts';

/** Row p lists the elements of patch p. */
export type Patches = Pick<SparseMatrix, 'rowCount' | 'rowStart' | 'columns'>;

/** Gathers the elements in patches of up to `size`: the discretisation's own, or grown ones. */
export function formPatches(elements: ElementMatrices, unknowns: number, size: number): Patches {
  const rowCount = elements.cellStart.length - 1;
  const rowStart = Int32Array.from({ length: rowCount + 1 }, (_, cell) => cell);
  if (size === 1) return { rowCount, rowStart, columns: rowStart };
  const columns = elements.patches?.(size) ?? growPatches(elements, unknowns, size);
  const columnCount = columns.reduce((count, patch) => Math.max(count, patch + 1), 0);
  return transpose({
    rowCount,
    columnCount,
    rowStart,
    columns,
    values: new Float64Array(rowCount),
  });
}

/** From each element that is left, keeps adding the free one that shares most unknowns with them. */
function growPatches(
  { cellStart, terminals }: ElementMatrices,
  unknowns: number,
  size: number,
): Int32Array {
  const cellCount = cellStart.length - 1;
  // Given values are filed under one more unknown, which is never looked up.
  const around = transpose({
    rowCount: cellCount,
    columnCount: unknowns + 1,
    rowStart: cellStart,
    columns: terminals.map((i) => (i < 0 ? unknowns : i)),
    values: new Float64Array(terminals.length),
  });
  const patchOf = new Int32Array(cellCount).fill(-1);
  const metIn = new Int32Array(unknowns).fill(-1);
  const shared = new Map<number, number>();
  for (let seed = 0, patch = 0; seed < cellCount; seed++) {
    if (patchOf[seed] >= 0) continue;
    shared.clear();
    for (let cell = seed, count = 0; cell >= 0 && count < size; count++) {
      patchOf[cell] = patch;
      shared.delete(cell);
      for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
        const i = terminals[k];
        if (i < 0 || metIn[i] === patch) continue;
        metIn[i] = patch;
        for (let a = around.rowStart[i]; a < around.rowStart[i + 1]; a++) {
          const other = around.columns[a];
          if (patchOf[other] < 0) shared.set(other, (shared.get(other) ?? 0) + 1);
        }
      }
      cell = mostShared(shared);
    }
    patch++;
  }
  return patchOf;
}

function mostShared(shared: ReadonlyMap<number, number>): number {
  let best = -1;
  let most = 0;
  for (const [cell, count] of shared) {
    if (count <= most) continue;
    best = cell;
    most = count;
  }
  return best;
}
