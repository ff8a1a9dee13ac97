import { InputError } from '../../core/errors.ts';
import { accumulate } from '../sparse.ts';
import { type Pattern, symmetricPattern } from './graph.ts';
import { type EliminationForest, orderUnknowns } from './ordering.ts';

/** The order of elimination, and the tree of fronts in postorder. */
interface AssemblyTree {
  /** The unknown at each step, and the step of each unknown. */
  readonly order: Int32Array;
  readonly step: Int32Array;
  /** Front f takes steps `pivotStart[f]` up to `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** -1 for a root. */
  readonly parent: Int32Array;
}

/** All that follows from the pattern alone. It serves any matrix within that pattern. */
export interface Analysis extends AssemblyTree {
  readonly size: number;
  /** The later steps that each front touches, in increasing order. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  /** Entries below the diagonal of L, if no pivot is delayed. */
  readonly entries: number;
  /** Floating-point operations of a symmetric factorisation, likewise. */
  readonly operations: number;
  readonly largestFront: number;
}

/** Orders the unknowns to keep the factors sparse, and lays out the fronts. */
export function analyse(pattern: Pattern): Analysis {
  const { rowCount: size, columnCount } = pattern;
  if (size !== columnCount) {
    throw new InputError(`the direct solver needs a square matrix, not ${size} × ${columnCount}.`);
  }
  const graph = symmetricPattern(pattern);
  const forest = orderUnknowns(graph);
  amalgamate(forest);
  const tree = postorder(forest);
  const { borderStart, border } = findBorders(graph, tree, forest);
  let entries = 0;
  let operations = 0;
  let largestFront = 0;
  for (let front = 0; front < tree.parent.length; front++) {
    const rest = borderStart[front + 1] - borderStart[front];
    const pivots = tree.pivotStart[front + 1] - tree.pivotStart[front];
    entries += trapezoid(pivots, pivots + rest);
    operations += pivots * (rest * (rest + pivots) + (pivots * pivots) / 3);
    largestFront = Math.max(largestFront, pivots + rest);
  }
  return { size, ...tree, borderStart, border, entries, operations, largestFront };
}

/** Entries below the diagonal in the first `pivots` columns of a front. */
export function trapezoid(pivots: number, order: number): number {
  return (pivots * (2 * order - pivots - 1)) / 2;
}

/** What a front costs apart from its entries, and a stored zero, in entries handed to a parent. */
const FRONT_COST = 100;
const ZERO_COST = 4;

/** Merges a front into its parent where the zeros that this stores cost less than the front. */
function amalgamate({ fronts, parent, pivots, border }: EliminationForest): void {
  for (let k = 0; k < fronts.length; k++) {
    const child = fronts[k];
    const above = parent[child];
    if (above < 0) continue;
    const order = pivots[above] + border[above];
    const zeros = pivots[child] * (order - border[child]);
    if (zeros * (ZERO_COST + order / 16) > FRONT_COST + (border[child] * border[child]) / 2)
      continue;
    pivots[above] += pivots[child];
    pivots[child] = 0;
  }
}

/** Numbers the fronts so that every subtree is a run that ends in its root. */
function postorder({ fronts, parent: link, pivots }: EliminationForest): AssemblyTree {
  const size = link.length;
  function frontOf(unknown: number): number {
    let front = unknown;
    while (pivots[front] === 0) front = link[front];
    for (let i = unknown; i !== front;) {
      const next = link[i];
      link[i] = front;
      i = next;
    }
    return front;
  }

  const subtree = new Int32Array(size);
  let count = 0;
  for (let k = 0; k < fronts.length; k++) {
    const front = fronts[k];
    if (pivots[front] === 0) continue;
    count++;
    subtree[front]++;
    if (link[front] < 0) continue;
    link[front] = frontOf(link[front]);
    subtree[link[front]] += subtree[front];
  }

  // Parents first: each hands out the numbers below its own, a subtree at a time.
  const number = new Int32Array(size);
  const free = new Int32Array(count + 1);
  const parent = new Int32Array(count);
  const pivotStart = new Int32Array(count + 1);
  free[count] = count;
  for (let k = fronts.length - 1; k >= 0; k--) {
    const front = fronts[k];
    if (pivots[front] === 0) continue;
    const above = link[front] < 0 ? count : number[link[front]];
    const own = free[above] - 1;
    free[above] -= subtree[front];
    number[front] = free[own] = own;
    parent[own] = above === count ? -1 : above;
    pivotStart[own + 1] = pivots[front];
  }
  accumulate(pivotStart);

  const order = new Int32Array(size);
  const step = subtree;
  free.set(pivotStart);
  for (let i = 0; i < size; i++) {
    step[i] = free[number[frontOf(i)]]++;
    order[step[i]] = i;
  }
  return { order, step, pivotStart, parent };
}

/** A step borders every front on the way up to its own from that of an earlier neighbour. */
function findBorders(
  graph: Pattern,
  tree: AssemblyTree,
  forest: EliminationForest,
): Pick<Analysis, 'borderStart' | 'border'> {
  const { pivotStart, order } = tree;
  const count = tree.parent.length;
  const frontOf = new Int32Array(order.length);
  for (let front = 0, s = 0; front < count; front++) {
    for (; s < pivotStart[front + 1]; s++) frontOf[order[s]] = front;
  }
  const borderStart = new Int32Array(count + 1);
  if (forest.hasLongRows) {
    climb(graph, tree, frontOf, borderStart.subarray(1), undefined);
  } else {
    const { fronts, pivots, border: sizes } = forest;
    for (let k = 0; k < fronts.length; k++) {
      if (pivots[fronts[k]] > 0) borderStart[frontOf[fronts[k]] + 1] = sizes[fronts[k]];
    }
  }
  accumulate(borderStart);
  const border = new Int32Array(borderStart[count]);
  climb(graph, tree, frontOf, borderStart.slice(0, count), border);
  return { borderStart, border };
}

/** Advances `next` for each step of each border, and writes the step there if asked to. */
function climb(
  { rowStart, columns }: Pattern,
  { order, parent }: AssemblyTree,
  frontOf: Int32Array,
  next: Int32Array,
  border: Int32Array | undefined,
): void {
  const visited = new Int32Array(parent.length).fill(-1);
  for (let s = 0; s < order.length; s++) {
    const i = order[s];
    const own = frontOf[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      for (let front = frontOf[columns[k]]; front < own && visited[front] !== s;) {
        visited[front] = s;
        if (border) border[next[front]] = s;
        next[front]++;
        front = parent[front];
      }
    }
  }
}
