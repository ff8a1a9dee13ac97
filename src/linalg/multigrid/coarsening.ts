import type { SparseMatrix } from '../sparse.ts';

/** An unknown depends strongly on couplings at least this share of its strongest. */
const STRENGTH = 0.25;

const NO_STRONG_COUPLING = -Infinity;

export const FINE = -1;
const UNDECIDED = -2;
const COARSE = 0;

export interface Splitting {
  /** Unknown i depends strongly on j when a_ij ≤ `cutoff[i]`, which is negative. */
  readonly cutoff: Float64Array;
  /** The number of each unknown on the coarse level, or FINE. */
  readonly coarseIndex: Int32Array;
  readonly coarseCount: number;
}

/**
 * The first pass of Ruge and Stüben, "Algebraic multigrid": the unknown on which most others
 * depend becomes coarse, and they become fine. Positive couplings never count as strong.
 * The matrix is symmetric, so row i tells both what i depends on and what depends on i.
 */
export function splitUnknowns(couplings: SparseMatrix): Splitting {
  const { rowCount: size, rowStart, columns, values } = couplings;
  const cutoff = strengthCutoffs(couplings);
  const state = new Int32Array(size).fill(UNDECIDED);
  const queue = dependantQueue(couplings, cutoff);

  for (let i = queue.takeLargest(); i >= 0; i = queue.takeLargest()) {
    // With no negative coupling to anything, an unknown is left to the smoother.
    state[i] = cutoff[i] === NO_STRONG_COUPLING ? FINE : COARSE;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      if (state[j] !== UNDECIDED) continue;
      if (values[k] > cutoff[j]) {
        if (values[k] <= cutoff[i]) queue.adjust(j, -1);
        continue;
      }
      state[j] = FINE;
      queue.remove(j);
      // What a fine unknown depends on is worth more as a coarse one.
      for (let m = rowStart[j], last = rowStart[j + 1]; m < last; m++) {
        if (values[m] <= cutoff[j] && state[columns[m]] === UNDECIDED) queue.adjust(columns[m], 1);
      }
    }
  }

  let coarseCount = 0;
  for (let i = 0; i < size; i++) state[i] = state[i] === COARSE ? coarseCount++ : FINE;
  return { cutoff, coarseIndex: state, coarseCount };
}

function strengthCutoffs({ rowCount, rowStart, values }: SparseMatrix): Float64Array {
  const cutoff = new Float64Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    let strongest = 0;
    for (const end = rowStart[i + 1]; k < end; k++)
      if (values[k] < strongest) strongest = values[k];
    cutoff[i] = strongest < 0 ? STRENGTH * strongest : NO_STRONG_COUPLING;
  }
  return cutoff;
}

function dependantQueue(couplings: SparseMatrix, cutoff: Float64Array): CountQueue {
  const { rowCount, rowStart, columns, values } = couplings;
  const dependants = new Int32Array(rowCount);
  let most = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    let count = 0;
    for (const end = rowStart[i + 1]; k < end; k++) if (values[k] <= cutoff[columns[k]]) count++;
    dependants[i] = count;
    if (count > most) most = count;
  }
  return new CountQueue(dependants, 2 * most);
}

/** Items in first-in, first-out lists by count: ties taken in that order give regular grids. */
class CountQueue {
  private readonly counts: Int32Array;
  /** Circular lists. Entry `size + c` is the head of the list for count c. */
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly size: number;
  private top = 0;

  constructor(counts: Int32Array, largest: number) {
    this.counts = counts;
    this.size = counts.length;
    this.next = new Int32Array(this.size + largest + 1);
    this.previous = new Int32Array(this.size + largest + 1);
    for (let head = this.size; head < this.next.length; head++) {
      this.next[head] = this.previous[head] = head;
    }
    for (let item = 0; item < this.size; item++) this.append(item);
  }

  /** -1 once the queue is empty. */
  takeLargest(): number {
    for (; this.top >= 0; this.top--) {
      const item = this.next[this.size + this.top];
      if (item >= this.size) continue;
      this.remove(item);
      return item;
    }
    return -1;
  }

  adjust(item: number, change: number): void {
    this.remove(item);
    this.counts[item] += change;
    this.append(item);
  }

  remove(item: number): void {
    const { next, previous } = this;
    next[previous[item]] = next[item];
    previous[next[item]] = previous[item];
  }

  private append(item: number): void {
    const { next, previous } = this;
    const count = this.counts[item];
    const head = this.size + count;
    previous[item] = previous[head];
    next[item] = head;
    next[previous[head]] = item;
    previous[head] = item;
    if (count > this.top) this.top = count;
  }
}
