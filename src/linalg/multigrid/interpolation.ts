import type { NetworkMatrix } from '../network.ts';
import type { SparseMatrix } from '../sparse.ts';
import { FINE, type Splitting } from './coarsening.ts';

/** A fine unknown keeps this many weights at most, and none this small against its largest. */
const MAX_WEIGHTS = 4;
const SMALLEST_WEIGHT = 0.1;

export interface Interpolation {
  readonly prolongation: SparseMatrix;
  /** The weight of the ground in each row: 1 minus the row's sum, found without subtracting. */
  readonly groundWeights: Float64Array;
}

/**
 * Classical interpolation: a fine unknown is the conductance-weighted mean of its strong coarse
 * neighbours, among which each strong fine neighbour shares out its own conductance. A fine
 * neighbour with none of them to share to brings in its own strongest coarse unknown: the F-F1
 * rule of De Sterck, Falgout, Nolting and Yang, "Distance-two interpolation for parallel algebraic
 * multigrid". Weak and positive couplings are left out, so weights are never negative.
 */
export function interpolate(matrix: NetworkMatrix, splitting: Splitting): Interpolation {
  const { rowCount: size, rowStart, columns, values } = matrix.couplings;
  const { cutoff, coarseIndex, coarseCount } = splitting;
  const start = new Int32Array(size + 1);
  const capacity = coarseCount + MAX_WEIGHTS * (size - coarseCount);
  const targets = new Int32Array(capacity);
  const weights = new Float64Array(capacity);
  const groundWeights = new Float64Array(size);
  const row = new WeightRow(size, coarseCount);
  const { slotOf, sums } = row;

  for (let i = 0; i < size; i++) {
    let end = start[i];
    if (coarseIndex[i] !== FINE) {
      targets[end] = coarseIndex[i];
      weights[end] = 1;
      start[i + 1] = end + 1;
      continue;
    }

    const first = rowStart[i];
    const last = rowStart[i + 1];
    for (let k = first; k < last; k++) {
      if (values[k] <= cutoff[i] && coarseIndex[columns[k]] !== FINE)
        row.add(columns[k], -values[k]);
    }
    for (let k = first; k < last; k++) {
      const j = columns[k];
      if (values[k] > cutoff[i] || coarseIndex[j] !== FINE) continue;
      let shared = 0;
      for (let m = rowStart[j], stop = rowStart[j + 1]; m < stop; m++) {
        if (slotOf[columns[m]] >= 0 && values[m] < 0) shared += values[m];
      }
      if (shared > cutoff[j]) {
        row.add(strongestCoarseNeighbour(matrix.couplings, coarseIndex, j), -values[k]);
        continue;
      }
      const scale = -values[k] / shared;
      for (let m = rowStart[j], stop = rowStart[j + 1]; m < stop; m++) {
        const slot = slotOf[columns[m]];
        if (slot >= 0 && values[m] < 0) sums[slot] += scale * values[m];
      }
    }

    const ground = Math.max(matrix.grounding[i], 0);
    const total = row.total();
    groundWeights[i] = total > 0 ? ground / (total + ground) : 1;
    const kept = row.keepLargest();
    const scale = total / (total + ground) / row.total();
    for (let slot = 0; slot < kept; slot++) {
      targets[end] = coarseIndex[row.unknowns[slot]];
      weights[end++] = scale * sums[slot];
    }
    row.clear();
    start[i + 1] = end;
  }

  return {
    prolongation: {
      rowCount: size,
      columnCount: coarseCount,
      rowStart: start,
      columns: targets.subarray(0, start[size]),
      values: weights.subarray(0, start[size]),
    },
    groundWeights,
  };
}

/** Every fine unknown has one: that is how it became fine. */
function strongestCoarseNeighbour(
  matrix: SparseMatrix,
  coarseIndex: Int32Array,
  i: number,
): number {
  const { rowStart, columns, values } = matrix;
  let best = -1;
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
    if (coarseIndex[columns[k]] !== FINE && (best < 0 || values[k] < values[best])) best = k;
  }
  return columns[best];
}

/** The conductances from one fine unknown to the coarse unknowns that it will interpolate. */
class WeightRow {
  /** For each unknown of the fine level, its place in `unknowns` and `sums`, or -1. */
  readonly slotOf: Int32Array;
  readonly unknowns: Int32Array;
  readonly sums: Float64Array;
  private count = 0;

  constructor(size: number, coarseCount: number) {
    this.slotOf = new Int32Array(size).fill(-1);
    this.unknowns = new Int32Array(coarseCount);
    this.sums = new Float64Array(coarseCount);
  }

  add(unknown: number, conductance: number): void {
    const slot = this.slotOf[unknown];
    if (slot >= 0) {
      this.sums[slot] += conductance;
      return;
    }
    this.slotOf[unknown] = this.count;
    this.unknowns[this.count] = unknown;
    this.sums[this.count++] = conductance;
  }

  total(): number {
    let total = 0;
    for (let slot = 0; slot < this.count; slot++) total += this.sums[slot];
    return total;
  }

  /** Drops the small conductances, and returns how many are left. */
  keepLargest(): number {
    const { sums, unknowns } = this;
    for (;;) {
      let least = 0;
      let most = 0;
      for (let slot = 1; slot < this.count; slot++) {
        if (sums[slot] < sums[least]) least = slot;
        if (sums[slot] > sums[most]) most = slot;
      }
      if (this.count <= MAX_WEIGHTS && !(sums[least] < SMALLEST_WEIGHT * sums[most]))
        return this.count;
      this.slotOf[unknowns[least]] = -1;
      unknowns[least] = unknowns[--this.count];
      sums[least] = sums[this.count];
    }
  }

  clear(): void {
    while (this.count > 0) this.slotOf[this.unknowns[--this.count]] = -1;
  }
}
