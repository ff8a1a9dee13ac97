import type { SparseMatrix } from '../sparse.ts';
import { ROUNDED_PIVOT, type TriangularFactor } from './factor.ts';

export interface Ignoring {
  /** θ_ij in [0, 1] for i ≤ j: the share of each correction to that entry which is made. */
  weight(i: number, j: number): number;
  /** Whether what is ignored off the diagonal moves to it, so that M keeps the row sums of A. */
  readonly modified: boolean;
}

/**
 * Incomplete Cholesky on the pattern of `upper`, which holds the entries of A above the diagonal
 * and is overwritten, as are the row sums. It carries row sums in place of the diagonal, so a pivot
 * of an M-matrix is a sum of positive terms. A pivot that is not positive eliminates nothing.
 */
export function incompleteCholesky(
  upper: SparseMatrix,
  rowSums: Float64Array,
  { weight, modified }: Ignoring,
): TriangularFactor {
  const { rowCount: size, rowStart, columns, values } = upper;
  const pivots = new Float64Array(size);
  for (let k = 0; k < size; k++) {
    const end = rowStart[k + 1];
    let pivot = rowSums[k];
    let terms = Math.abs(pivot);
    for (let a = rowStart[k]; a < end; a++) {
      pivot -= values[a];
      terms += Math.abs(values[a]);
    }
    pivots[k] = Math.abs(pivot) <= ROUNDED_PIVOT * terms ? 0 : pivot;
    if (!(pivots[k] > 0)) continue;

    for (let a = rowStart[k]; a < end; a++) {
      const i = columns[a];
      const multiplier = values[a] / pivot;
      rowSums[i] += multiplier * ((1 - weight(i, i)) * values[a] - rowSums[k]);
      for (let b = a + 1, slot = rowStart[i]; b < end; b++) {
        const j = columns[b];
        const correction = multiplier * values[b];
        while (slot < rowStart[i + 1] && columns[slot] < j) slot++;
        const made = slot < rowStart[i + 1] && columns[slot] === j ? weight(i, j) * correction : 0;
        if (made !== 0) values[slot] -= made;
        if (modified) continue;
        rowSums[i] += correction - made;
        rowSums[j] += correction - made;
      }
    }
  }
  return { upper, pivots };
}
