import { tensorSize } from '../../elements/tensor-field.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { neighbourCell, sideOf } from '../../mesh/faces.ts';
import type { Problem } from '../../problem/types.ts';
import { listOutlets } from './arcs.ts';
import { ROOT, type SpanningTree } from './tree.ts';

/** Permeabilities within a factor of 16 share a rank. The ranks span 240 decades. */
const RANK_COUNT = 200;

/** Ranks count down from the largest K, off round ratios, so that rescaling K gives the same tree. */
function rankOf(shareOfLargest: number): number {
  return Math.max(RANK_COUNT - 1 + Math.floor(Math.log2(shareOfLargest) / 4 + 0.1), 0);
}

/**
 * A tree that reaches each cell without crossing rock much tighter than it must. Along such paths
 * a mass defect drains harmlessly and a pressure is summed accurately. It floods from the outlets,
 * best rock first, in linear time. Junction j is the node `cellCount + j`.
 */
export function conductorTree(problem: Problem): SpanningTree {
  const { mesh, permeability } = problem;
  const { cellCount, cellStart, cellFaces, faceSign, faceStart, faceCells, sideArcs, axes } = mesh;
  const hubs = new Map(Array.from(mesh.junctions, (face, k) => [face, cellCount + k]));
  const nodeCount = cellCount + hubs.size;
  const order = new Int32Array(nodeCount);
  const parent = new Int32Array(nodeCount);
  const parentArc = new Int32Array(nodeCount);
  const parentSign = new Int8Array(nodeCount);

  const largest = maxAbs(permeability.values);
  const outlets = listOutlets(problem);
  const queue = new RankQueue(cellCount + outlets.length);
  outlets.forEach(({ cell, resistance }, k) => {
    const equivalent = mesh.cellVolumes[cell] ** (2 / mesh.dimension - 1) / resistance;
    queue.push(
      cellCount + k,
      rankOf(Math.min(equivalent, tensorSize(permeability, cell, axes)) / largest),
    );
  });

  let reached = 0;
  const attach = (cell: number, above: number, arc: number, sign: number): void => {
    order[reached++] = cell;
    parent[cell] = above;
    parentArc[cell] = arc;
    parentSign[cell] = sign;
    if (cell < cellCount) queue.push(cell, rankOf(tensorSize(permeability, cell, axes) / largest));
  };
  const crossJunction = (cell: number, side: number, hub: number): void => {
    if (parentSign[hub] !== 0) return;
    attach(hub, cell, sideArcs[side], -faceSign[side]);
    const face = cellFaces[side];
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
      const next = faceCells[k];
      const beyond = sideOf(mesh, next, face);
      if (parentSign[next] === 0) attach(next, hub, sideArcs[beyond], faceSign[beyond]);
    }
  };
  for (let item = queue.pop(); item >= 0; item = queue.pop()) {
    if (item >= cellCount) {
      const { cell, arc } = outlets[item - cellCount];
      if (parentSign[cell] === 0) attach(cell, ROOT, arc, 1);
      continue;
    }
    for (let side = cellStart[item]; side < cellStart[item + 1]; side++) {
      const hub = nodeCount > cellCount ? hubs.get(cellFaces[side]) : undefined;
      if (hub !== undefined) crossJunction(item, side, hub);
      const next = neighbourCell(mesh, cellFaces[side], item);
      if (next >= 0 && parentSign[next] === 0) attach(next, item, cellFaces[side], -faceSign[side]);
    }
  }
  return { order, parent, parentArc, parentSign };
}

/** Highest rank first; within a rank, first in, first out. Each item is pushed once at most. */
class RankQueue {
  private readonly next: Int32Array;
  private readonly head = new Int32Array(RANK_COUNT).fill(-1);
  private readonly tail = new Int32Array(RANK_COUNT);
  private top = 0;

  constructor(capacity: number) {
    this.next = new Int32Array(capacity);
  }

  push(item: number, rank: number): void {
    if (this.head[rank] < 0) this.head[rank] = item;
    else this.next[this.tail[rank]] = item;
    this.tail[rank] = item;
    this.next[item] = -1;
    if (rank > this.top) this.top = rank;
  }

  /** -1 once the queue is empty. */
  pop(): number {
    while (this.top > 0 && this.head[this.top] < 0) this.top--;
    const item = this.head[this.top];
    if (item >= 0) this.head[this.top] = this.next[item];
    return item;
  }
}
