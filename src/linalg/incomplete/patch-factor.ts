import type { ElementMatrices } from '../linear-system.ts';
import { ROUNDED_PIVOT } from './factor.ts';
import type { Patches } from './patches.ts';

/** A row sum of an element matrix this small against its diagonal entry is a zero. */
const ROUNDED_ELEMENT_SUM = 1e-11;

/**
 * The complete factors (D + L) D⁺ (D + Lᵀ) of one patch after another, without the nodes whose
 * values are given. As it carries row sums, the last pivot of a floating patch is exactly zero.
 */
export class PatchFactor {
  size = 0;
  /** The ranks of the patch's unknowns, ascending. */
  readonly ranks: Int32Array;
  /** The row sums of the patch's matrix, and D. */
  readonly rowSums: Float64Array;
  readonly pivots: Float64Array;
  /** Lᵀ, at `a * size + b` for a < b, and whether the pattern has that entry. */
  readonly upper: Float64Array;
  readonly filled: Uint8Array;
  private readonly elements: ElementMatrices;
  private readonly patches: Patches;
  private readonly rank: Int32Array;
  private readonly local: Float64Array;
  /** The place in `ranks` of each rank, or -1. */
  private readonly slotOf: Int32Array;

  constructor(elements: ElementMatrices, patches: Patches, rank: Int32Array) {
    this.elements = elements;
    this.patches = patches;
    this.rank = rank;
    const widest = longestRow(elements.cellStart);
    const room = widest * longestRow(patches.rowStart);
    this.ranks = new Int32Array(room);
    this.rowSums = new Float64Array(room);
    this.pivots = new Float64Array(room);
    this.upper = new Float64Array(room * room);
    this.filled = new Uint8Array(room * room);
    this.local = new Float64Array(widest * widest);
    this.slotOf = new Int32Array(rank.length).fill(-1);
  }

  compute(patch: number): void {
    const { rowStart, columns: cells } = this.patches;
    const { ranks, slotOf } = this;
    for (let a = 0; a < this.size; a++) slotOf[ranks[a]] = -1;
    this.size = 0;
    for (let k = rowStart[patch]; k < rowStart[patch + 1]; k++) this.listUnknowns(cells[k]);
    for (let a = 0; a < this.size; a++) slotOf[ranks[a]] = a;
    this.rowSums.fill(0, 0, this.size);
    this.upper.fill(0, 0, this.size ** 2);
    this.filled.fill(0, 0, this.size ** 2);
    for (let k = rowStart[patch]; k < rowStart[patch + 1]; k++) this.addElement(cells[k]);
    this.eliminate();
  }

  private listUnknowns(cell: number): void {
    const { cellStart, terminals } = this.elements;
    const { ranks, rank, slotOf } = this;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      if (terminals[k] < 0 || slotOf[rank[terminals[k]]] >= 0) continue;
      const own = rank[terminals[k]];
      slotOf[own] = 0;
      let a = this.size++;
      for (; a > 0 && ranks[a - 1] > own; a--) ranks[a] = ranks[a - 1];
      ranks[a] = own;
    }
  }

  private addElement(cell: number): void {
    const { cellStart, terminals } = this.elements;
    const { local, size, slotOf, rank } = this;
    const first = cellStart[cell];
    const count = cellStart[cell + 1] - first;
    this.elements.cellMatrix(cell, local);
    for (let i = 0; i < count; i++) {
      if (terminals[first + i] < 0) continue;
      const a = slotOf[rank[terminals[first + i]]];
      let sum = 0;
      for (let j = 0; j < count; j++) {
        const value = local[Math.max(i, j) * count + Math.min(i, j)];
        sum += value;
        if (terminals[first + j] < 0) {
          this.rowSums[a] -= value;
          continue;
        }
        const b = slotOf[rank[terminals[first + j]]];
        if (b <= a) continue;
        this.upper[a * size + b] += value;
        this.filled[a * size + b] = 1;
      }
      if (Math.abs(sum) > ROUNDED_ELEMENT_SUM * local[i * count + i]) this.rowSums[a] += sum;
    }
  }

  private eliminate(): void {
    const { size, upper, filled, pivots } = this;
    // Until its turn, a pivot's place holds the sum of what is left of its row.
    for (let a = 0; a < size; a++) pivots[a] = this.rowSums[a];
    for (let k = 0; k < size; k++) {
      const row = k * size;
      const rowSum = pivots[k];
      let terms = Math.abs(rowSum);
      for (let a = k + 1; a < size; a++) {
        pivots[k] -= upper[row + a];
        terms += Math.abs(upper[row + a]);
      }
      if (pivots[k] <= ROUNDED_PIVOT * terms) pivots[k] = 0;
      for (let a = k + 1; a < size; a++) {
        if (pivots[k] === 0) upper[row + a] = 0;
        if (!filled[row + a]) continue;
        const multiplier = pivots[k] > 0 ? upper[row + a] / pivots[k] : 0;
        pivots[a] -= multiplier * rowSum;
        for (let b = a + 1; b < size; b++) {
          upper[a * size + b] -= multiplier * upper[row + b];
          filled[a * size + b] |= filled[row + b];
        }
      }
    }
  }
}

function longestRow(start: Int32Array): number {
  let longest = 0;
  for (let i = 1; i < start.length; i++) longest = Math.max(longest, start[i] - start[i - 1]);
  return longest;
}
