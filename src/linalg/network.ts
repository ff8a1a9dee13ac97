import { accumulate, type SparseMatrix } from './sparse.ts';

/**
 * A symmetric matrix in difference form: (A x)_i = s_i x_i + Σ_{j≠i} a_ij (x_j - x_i).
 *
 * Read it as a network with conductance -a_ij between unknowns and s_i to the ground. The diagonal
 * is never stored: rounding it would leak as much out of a permeable lens as flows through it.
 */
export interface NetworkMatrix {
  /** The entries a_ij with j ≠ i, both triangles. They may have either sign. */
  readonly couplings: SparseMatrix;
  /** The row sums s_i. */
  readonly grounding: Float64Array;
}

/** out = A x. Returns xᵀA x, which comes almost free. */
export function applyNetwork(matrix: NetworkMatrix, x: Float64Array, out: Float64Array): number {
  const { rowCount, rowStart, columns, values } = matrix.couplings;
  const { grounding } = matrix;
  let energy = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    const own = x[i];
    let sum = grounding[i] * own;
    for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * (x[columns[k]] - own);
    out[i] = sum;
    energy += own * sum;
  }
  return energy;
}

export function networkDiagonal(matrix: NetworkMatrix): Float64Array {
  const { rowCount, rowStart, values } = matrix.couplings;
  const diagonal = new Float64Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    let sum = matrix.grounding[i];
    for (const end = rowStart[i + 1]; k < end; k++) sum -= values[k];
    diagonal[i] = sum;
  }
  return diagonal;
}

/** The same matrix with an explicit diagonal, which comes first in each row. */
export function networkToSparse(matrix: NetworkMatrix): SparseMatrix {
  const { couplings } = matrix;
  const size = couplings.rowCount;
  const diagonal = networkDiagonal(matrix);
  const rowStart = couplings.rowStart.map((start, i) => start + i);
  const columns = new Int32Array(rowStart[size]);
  const values = new Float64Array(rowStart[size]);
  for (let i = 0, k = 0, slot = 0; i < size; i++) {
    columns[slot] = i;
    values[slot++] = diagonal[i];
    for (; k < couplings.rowStart[i + 1]; k++) {
      columns[slot] = couplings.columns[k];
      values[slot++] = couplings.values[k];
    }
  }
  return { ...couplings, rowStart, columns, values };
}

/** The difference form of a symmetric matrix. Its row sums inherit the diagonal's rounding. */
export function sparseToNetwork(matrix: SparseMatrix): NetworkMatrix {
  const size = matrix.rowCount;
  const grounding = new Float64Array(size);
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(matrix.rowStart[size]);
  const values = new Float64Array(matrix.rowStart[size]);
  let kept = 0;
  for (let i = 0, k = 0; i < size; i++) {
    for (; k < matrix.rowStart[i + 1]; k++) {
      grounding[i] += matrix.values[k];
      if (matrix.columns[k] === i) continue;
      columns[kept] = matrix.columns[k];
      values[kept++] = matrix.values[k];
      rowStart[i + 1]++;
    }
  }
  accumulate(rowStart);
  return {
    couplings: {
      ...matrix,
      rowStart,
      columns: columns.subarray(0, kept),
      values: values.subarray(0, kept),
    },
    grounding,
  };
}
