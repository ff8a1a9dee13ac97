import type { Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';
import { listOutlets } from './arcs.ts';
import { ROOT, type SpanningTree } from './tree.ts';

/**
 * A tree that follows the numbering of the cells, and so is quick to grow and to walk. It takes no
 * notice of the rock: fit for summing pressures, but not for carrying flow.
 */
export function sweepTree(problem: Problem): SpanningTree {
  const { mesh } = problem;
  const { cellCount } = mesh;
  const order = new Int32Array(cellCount);
  const parent = new Int32Array(cellCount);
  const parentArc = new Int32Array(cellCount);
  const parentSign = new Int8Array(cellCount);
  const tree = { order, parent, parentArc, parentSign };
  let reached = 0;
  for (const { cell, arc } of listOutlets(problem)) {
    if (parentSign[cell] !== 0) continue;
    order[reached++] = cell;
    parent[cell] = ROOT;
    parentArc[cell] = arc;
    parentSign[cell] = 1;
  }
  sweep(mesh, cellsAcross(mesh), tree, reached);
  return tree;
}

/** The cell beyond each side; on the boundary, the side's own. One pass hides the cache misses. */
function cellsAcross({ cellFaces, faceSign, faceStart, faceCells }: Mesh): Int32Array {
  const across = new Int32Array(cellFaces.length);
  for (let side = 0; side < across.length; side++) {
    const last = (faceSign[side] + 1) >> 1;
    across[side] = faceCells[faceStart[cellFaces[side] + last] - last];
  }
  return across;
}

/** A cell takes in its neighbours when the sweep comes to it, or at once if the sweep has passed. */
function sweep(mesh: Mesh, across: Int32Array, tree: SpanningTree, rooted: number): void {
  const { cellCount, cellStart, cellFaces, faceSign } = mesh;
  const { order, parent, parentArc, parentSign } = tree;
  const passed = new Int32Array(cellCount);
  for (let front = 0, reached = rooted; front < cellCount; front++) {
    if (parentSign[front] === 0) continue;
    passed[0] = front;
    for (let turn = 0, waiting = 1; turn < waiting; turn++) {
      const cell = passed[turn];
      for (let side = cellStart[cell], end = cellStart[cell + 1]; side < end; side++) {
        const next = across[side];
        if (parentSign[next] !== 0) continue;
        order[reached++] = next;
        parent[next] = cell;
        parentArc[next] = cellFaces[side];
        parentSign[next] = -faceSign[side];
        if (next < front) passed[waiting++] = next;
      }
    }
  }
}
