import { BreakdownError } from '../linear-system.ts';
import { type LinearOperator, type SparseMatrix, transpose } from '../sparse.ts';

/**
 * ILU(0): factors L U with the matrix's own pattern, which agree with it on that pattern.
 * Throws `BreakdownError` at a zero pivot.
 */
export function incompleteLu(matrix: SparseMatrix): LinearOperator {
  // Transposing twice sorts the rows, and makes the copy that the factors overwrite.
  const { rowCount: size, rowStart, columns, values } = transpose(transpose(matrix));
  const diagonal = new Int32Array(size);
  const slot = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const start = rowStart[i];
    const end = rowStart[i + 1];
    for (let k = start; k < end; k++) slot[columns[k]] = k;
    for (let k = start; k < end && columns[k] < i; k++) {
      const row = columns[k];
      values[k] /= values[diagonal[row]];
      for (let l = diagonal[row] + 1; l < rowStart[row + 1]; l++) {
        if (slot[columns[l]] >= start) values[slot[columns[l]]] -= values[k] * values[l];
      }
    }
    diagonal[i] = slot[i];
    if (slot[i] < start || !Number.isFinite(1 / values[slot[i]])) {
      throw new BreakdownError(`incomplete LU met a zero pivot in row ${i + 1} of ${size}.`, i);
    }
  }
  return {
    size,
    apply(x, out) {
      for (let i = 0; i < size; i++) {
        let sum = x[i];
        for (let k = rowStart[i]; k < diagonal[i]; k++) sum -= values[k] * out[columns[k]];
        out[i] = sum;
      }
      for (let i = size - 1; i >= 0; i--) {
        let sum = out[i];
        for (let k = diagonal[i] + 1; k < rowStart[i + 1]; k++) sum -= values[k] * out[columns[k]];
        out[i] = sum / values[diagonal[i]];
      }
    },
  };
}
