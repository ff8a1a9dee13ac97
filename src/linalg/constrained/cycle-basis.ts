import { SingularMatrixError } from '../direct/errors.ts';
import { CycleWalker, FundamentalCycles, type Graph } from '../graph/cycles.ts';
import { drainDefects, ROOT, type SpanningTree, sumDrops } from '../graph/tree.ts';
import { forEachEntry } from '../sparse-algebra.ts';
import { type SparseMatrix, transpose } from '../sparse.ts';
import type { NullSpaceBasis } from './null-space.ts';

export interface CycleNullSpace extends NullSpaceBasis {
  readonly cycles: FundamentalCycles;
}

/**
 * The fundamental cycles of B = W B₀, where B₀ is the incidence matrix of a graph and W is diagonal.
 * Z is the identity on the arcs outside the tree. The cycles of another B with this B₀ may be given.
 */
export function cycleBasis(b: SparseMatrix, cycles = cyclesOf(b)): CycleNullSpace {
  const { cotree, tree, graph } = cycles;
  const weights = new Float64Array(b.rowCount);
  forEachEntry(b, (arc, node, value) => {
    if (node === graph.tail[arc]) weights[arc] = value;
  });
  const onArcs = new Float64Array(b.rowCount);
  const onNodes = new Float64Array(b.columnCount);
  const onLoops = new Float64Array(cycles.size);
  function divide(x: Float64Array, out: Float64Array): Float64Array {
    for (let arc = 0; arc < out.length; arc++) out[arc] = x[arc] / weights[arc];
    return out;
  }
  return {
    cycles,
    size: cycles.size,
    bytes: 28 * b.rowCount + 29 * b.columnCount,
    entries: () => countArcs(cycles),
    reweighted: (other) => cycleBasis(other, cycles),
    expand(w, out) {
      for (let k = 0; k < w.length; k++) onLoops[k] = w[k] * weights[cotree[k]];
      cycles.addLoops(onLoops, out.fill(0));
      divide(out, out);
    },
    restrict(x, out) {
      cycles.circulate(divide(x, onArcs), out);
      for (let k = 0; k < out.length; k++) out[k] *= weights[cotree[k]];
    },
    particular(g, out) {
      for (let node = 0; node < g.length; node++) onNodes[node] = -g[node];
      drainDefects(tree, onNodes, out.fill(0));
      divide(out, out);
    },
    multipliers: (f, out) => sumDrops(tree, divide(f, onArcs), out),
  };
}

/** Each row is an arc from its first node to its second, or to the root if it has only one. */
function cyclesOf(b: SparseMatrix): FundamentalCycles {
  const tail = new Int32Array(b.rowCount).fill(ROOT);
  const head = tail.slice();
  forEachEntry(b, (arc, node, value) => {
    if (value !== 0) (tail[arc] === ROOT ? tail : head)[arc] = node;
  });
  const graph = { tail, head, freeArcs: tail.map((_, arc) => arc) };
  return new FundamentalCycles(graph, breadthFirstTree(graph, transpose(b)));
}

/** The level sets of Arioli, Maryška, Rozložník and Tůma's Algorithm 2.2, counted from the root. */
function breadthFirstTree({ tail, head }: Graph, arcsAt: SparseMatrix): SpanningTree {
  const { rowCount: nodes, rowStart, columns, values } = arcsAt;
  const order = new Int32Array(nodes);
  const parent = new Int32Array(nodes);
  const parentArc = new Int32Array(nodes);
  const parentSign = new Int8Array(nodes);
  let reached = 0;
  function cross(arc: number, from: number): void {
    const node = head[arc] === from ? tail[arc] : head[arc];
    if (node === ROOT || parentSign[node] !== 0) return;
    order[reached++] = node;
    parent[node] = from;
    parentArc[node] = arc;
    parentSign[node] = node === tail[arc] ? 1 : -1;
  }
  for (let arc = 0; arc < head.length; arc++) if (head[arc] === ROOT) cross(arc, ROOT);
  for (let turn = 0; turn < reached; turn++) {
    const node = order[turn];
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
      if (values[k] !== 0) cross(columns[k], node);
    }
  }
  if (reached < nodes) throw new SingularMatrixError(head.length + parentSign.indexOf(0));
  return { order, parent, parentArc, parentSign };
}

function countArcs(cycles: FundamentalCycles): number {
  const walker = new CycleWalker(cycles);
  let count = 0;
  for (let k = 0; k < cycles.size; k++) {
    walker.length = 0;
    walker.walk(k);
    count += walker.length;
  }
  return count;
}
