import type { Problem } from '../../problem/types.ts';
import { listOutlets } from './arcs.ts';
import { ROOT, type SpanningTree } from './tree.ts';

/**
 * A tree that follows the numbering of the cells, and so is quick to grow and to walk. It takes no
 * notice of the rock: fit for summing pressures, but not for carrying flow.
 */
export function sweepTree(problem: Problem): SpanningTree {
  const { cellCount, cellStart, cellFaces, faceSign, faceStart, faceCells } = problem.mesh;
  const order = new Int32Array(cellCount);
  const parent = new Int32Array(cellCount);
  const parentArc = new Int32Array(cellCount);
  const parentSign = new Int8Array(cellCount);
  let reached = 0;
  for (const { cell, arc } of listOutlets(problem)) {
    if (parentSign[cell] !== 0) continue;
    order[reached++] = cell;
    parent[cell] = ROOT;
    parentArc[cell] = arc;
    parentSign[cell] = 1;
  }

  // A cell in the tree takes in its neighbours when the sweep comes to it, or at once if the sweep
  // has already passed.
  const passed = new Int32Array(cellCount);
  for (let front = 0; front < cellCount; front++) {
    if (parentSign[front] === 0) continue;
    passed[0] = front;
    for (let turn = 0, waiting = 1; turn < waiting; turn++) {
      const cell = passed[turn];
      for (let side = cellStart[cell], end = cellStart[cell + 1]; side < end; side++) {
        const face = cellFaces[side];
        // The face's last cell, or its first; on the boundary that is this cell, which is taken.
        const next = faceCells[faceSign[side] > 0 ? faceStart[face + 1] - 1 : faceStart[face]];
        if (parentSign[next] !== 0) continue;
        order[reached++] = next;
        parent[next] = cell;
        parentArc[next] = face;
        parentSign[next] = -faceSign[side];
        if (next < front) passed[waiting++] = next;
      }
    }
  }
  return { order, parent, parentArc, parentSign };
}
