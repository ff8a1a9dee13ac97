import type { LinearOperator, SparseMatrix } from '../sparse.ts';

/** M = (D + L) D⁺ (D + Lᵀ), with the unknowns in the order of their elimination. */
export interface TriangularFactor {
  /** Lᵀ, which is strictly upper triangular, with sorted rows. */
  readonly upper: SparseMatrix;
  /** D. */
  readonly pivots: Float64Array;
}

/** A pivot this small against the sizes of the terms of its sum is a zero with rounding on it. */
export const ROUNDED_PIVOT = 1e-13;

/** M⁻¹ in the system's numbering, where unknown i is eliminated at `rank[i]`. Zero pivots give 0. */
export function inverseOf({ upper, pivots }: TriangularFactor, rank: Int32Array): LinearOperator {
  const { rowCount: size, rowStart, columns, values } = upper;
  const inverses = pivots.map((pivot) => (pivot > 0 ? 1 / pivot : 0));
  const work = new Float64Array(size);
  return {
    size,
    apply(r, z) {
      for (let i = 0; i < size; i++) work[rank[i]] = r[i];
      for (let i = 0, k = 0; i < size; i++) {
        const y = work[i] * inverses[i];
        for (const end = rowStart[i + 1]; k < end; k++) work[columns[k]] -= values[k] * y;
      }
      for (let i = size - 1; i >= 0; i--) {
        let sum = work[i];
        for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
          sum -= values[k] * work[columns[k]];
        }
        work[i] = sum * inverses[i];
      }
      for (let i = 0; i < size; i++) z[i] = work[rank[i]];
    },
  };
}
