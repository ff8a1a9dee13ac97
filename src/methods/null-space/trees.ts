import type { MixedSystem } from '../dual-graph/mixed-system.ts';
import { ROOT, type SpanningTree } from '../dual-graph/tree.ts';

/** A way to grow a spanning tree from the root, always along the arc with the lowest key. */
export interface TreeRecord {
  readonly id: string;
  readonly label: string;
  /** The key of an arc of this cost, out of a cell that was reached with the key `reached`. */
  key(reached: number, cost: number): number;
}

export const TREES: readonly TreeRecord[] = [
  {
    id: 'shortest-path',
    label: 'Shortest paths (Dijkstra)',
    key: (reached, cost) => reached + cost,
  },
  { id: 'minimum-cost', label: 'Minimum cost (Prim)', key: (_reached, cost) => cost },
  { id: 'unweighted', label: 'Unweighted (breadth first)', key: (reached) => reached + 1 },
];

/**
 * An arc between cells costs M_ee, and one to a fixed pressure nothing (Arioli and Manzini, equation
 * 6). A Robin face or a link costs its own resistance. The cells are listed depth first.
 */
export function growTree(system: MixedSystem, record: TreeRecord): SpanningTree {
  const { problem, diagonal, outlets, tail, head } = system;
  const { cellCount, cellStart, cellFaces, faceSign } = problem.mesh;
  const parent = new Int32Array(cellCount);
  const parentArc = new Int32Array(cellCount);
  const parentSign = new Int8Array(cellCount);
  const frontier = new Frontier(cellCount);
  function offer(cell: number, key: number, above: number, arc: number, sign: number): void {
    if (!frontier.lower(cell, key)) return;
    parent[cell] = above;
    parentArc[cell] = arc;
    parentSign[cell] = sign;
  }

  for (const { cell, arc, resistance } of outlets)
    offer(cell, record.key(0, resistance), ROOT, arc, 1);
  const reached = new Int32Array(cellCount);
  for (let k = 0; k < cellCount; k++) {
    const cell = (reached[k] = frontier.pop());
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      const arc = cellFaces[side];
      const next = faceSign[side] > 0 ? head[arc] : tail[arc];
      if (next === ROOT) continue;
      offer(next, record.key(frontier.keys[cell], diagonal[arc]), cell, arc, -faceSign[side]);
    }
  }
  return { order: depthFirst(reached, parent), parent, parentArc, parentSign };
}

/** Reorders cells, given with parents first, so that each subtree is a run that starts at its top. */
function depthFirst(cells: Int32Array, parent: Int32Array): Int32Array {
  // Both are indexed by cell + 1, which puts the root at 0.
  const subtree = new Int32Array(cells.length + 1).fill(1);
  const free = new Int32Array(cells.length + 1);
  for (let k = cells.length - 1; k >= 0; k--)
    subtree[parent[cells[k]] + 1] += subtree[cells[k] + 1];
  const order = new Int32Array(cells.length);
  for (const cell of cells) {
    const place = free[parent[cell] + 1];
    order[place] = cell;
    free[parent[cell] + 1] += subtree[cell + 1];
    free[cell + 1] = place + 1;
  }
  return order;
}

const UNSEEN = -1;
const DONE = -2;

/** A binary heap of cells whose keys can be lowered. A cell that has been popped never returns. */
class Frontier {
  readonly keys: Float64Array;
  private readonly heap: Int32Array;
  private readonly slots: Int32Array;
  private count = 0;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
    this.heap = new Int32Array(capacity);
    this.slots = new Int32Array(capacity).fill(UNSEEN);
  }

  /** False if the cell is done, or has as low a key already. */
  lower(cell: number, key: number): boolean {
    const { keys, heap } = this;
    let slot = this.slots[cell];
    if (slot === UNSEEN) slot = this.count++;
    else if (slot === DONE || key >= keys[cell]) return false;
    keys[cell] = key;
    for (; slot > 0 && keys[heap[(slot - 1) >> 1]] > key; slot = (slot - 1) >> 1) {
      this.put(heap[(slot - 1) >> 1], slot);
    }
    this.put(cell, slot);
    return true;
  }

  pop(): number {
    const { keys, heap } = this;
    const top = heap[0];
    const last = heap[--this.count];
    let slot = 0;
    for (let child = 1; child < this.count; child = 2 * slot + 1) {
      if (child + 1 < this.count && keys[heap[child + 1]] < keys[heap[child]]) child++;
      if (keys[heap[child]] >= keys[last]) break;
      this.put(heap[child], slot);
      slot = child;
    }
    this.put(last, slot);
    this.slots[top] = DONE;
    return top;
  }

  private put(cell: number, slot: number): void {
    this.heap[slot] = cell;
    this.slots[cell] = slot;
  }
}
