import { drainDefects, ROOT, type SpanningTree, sumDrops } from './tree.ts';

export interface Graph {
  /** The node that each arc leaves, and the node or ROOT that it enters. */
  readonly tail: Int32Array;
  readonly head: Int32Array;
  /** The arcs that may carry a flow. */
  readonly freeArcs: Int32Array;
}

/**
 * The basis Z of the flows that balance at every node. Column k is a unit flow along the k-th arc
 * outside the tree, closed to a loop through the tree. Z is applied by sweeps and never stored.
 */
export class FundamentalCycles {
  readonly size: number;
  readonly graph: Graph;
  readonly tree: SpanningTree;
  /** The free arcs outside the tree. */
  readonly cotree: Int32Array;
  private readonly onCells: Float64Array;

  constructor(graph: Graph, tree: SpanningTree) {
    const inTree = new Uint8Array(graph.tail.length);
    for (const arc of tree.parentArc) inTree[arc] = 1;
    this.graph = graph;
    this.tree = tree;
    this.cotree = graph.freeArcs.filter((arc) => !inTree[arc]);
    this.size = this.cotree.length;
    this.onCells = new Float64Array(tree.order.length);
  }

  /** arcFlux += Z w */
  addLoops(w: Float64Array, arcFlux: Float64Array): void {
    const { cotree, onCells: defects } = this;
    const { tail, head } = this.graph;
    defects.fill(0);
    for (let k = 0; k < cotree.length; k++) {
      const arc = cotree[k];
      arcFlux[arc] += w[k];
      defects[tail[arc]] += w[k];
      if (head[arc] !== ROOT) defects[head[arc]] -= w[k];
    }
    drainDefects(this.tree, defects, arcFlux);
  }

  /** out = Zᵀ arcDrop: the sum of the drops round each loop. */
  circulate(arcDrop: Float64Array, out: Float64Array): void {
    const { cotree, onCells: pressure } = this;
    const { tail, head } = this.graph;
    sumDrops(this.tree, arcDrop, pressure);
    for (let k = 0; k < cotree.length; k++) {
      const arc = cotree[k];
      out[k] =
        arcDrop[arc] - (pressure[tail[arc]] - (head[arc] === ROOT ? 0 : pressure[head[arc]]));
    }
  }
}

/** Spells out columns of Z, one after another, into one list of arcs and signs. */
export class CycleWalker {
  /** The first `length` entries are in use. Set `length` to 0 to start afresh. */
  readonly arcs: number[] = [];
  readonly signs: number[] = [];
  length = 0;
  private readonly basis: FundamentalCycles;
  /** Each cell's place in the tree's order, where an ancestor comes earlier. The root is at -1. */
  private readonly place: Int32Array;

  constructor(basis: FundamentalCycles) {
    this.basis = basis;
    this.place = new Int32Array(basis.tree.order.length);
    basis.tree.order.forEach((cell, k) => (this.place[cell] = k));
  }

  /** Appends column k, and returns the place of the loop's node nearest to the root. */
  walk(k: number): number {
    const { cotree, graph, tree } = this.basis;
    const { parent, parentArc, parentSign } = tree;
    let from = graph.tail[cotree[k]];
    let to = graph.head[cotree[k]];
    this.append(cotree[k], 1);
    while (from !== to) {
      if (this.placeOf(from) > this.placeOf(to)) {
        this.append(parentArc[from], -parentSign[from]);
        from = parent[from];
      } else {
        this.append(parentArc[to], parentSign[to]);
        to = parent[to];
      }
    }
    return this.placeOf(from);
  }

  private placeOf(node: number): number {
    return node === ROOT ? -1 : this.place[node];
  }

  private append(arc: number, sign: number): void {
    this.arcs[this.length] = arc;
    this.signs[this.length++] = sign;
  }
}
