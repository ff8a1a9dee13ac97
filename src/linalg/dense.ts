/**
 * Inverts a small positive definite matrix in place (row by row, `size` numbers a row) by
 * Gauss-Jordan elimination, which needs no pivoting there.
 */
export function invertDefinite(matrix: Float64Array, size: number): void {
  for (let p = 0; p < size; p++) {
    const pivotRow = p * size;
    const inverse = 1 / matrix[pivotRow + p];
    matrix[pivotRow + p] = 1;
    for (let j = 0; j < size; j++) matrix[pivotRow + j] *= inverse;
    for (let i = 0; i < size; i++) {
      const row = i * size;
      const factor = matrix[row + p];
      if (i === p || factor === 0) continue;
      matrix[row + p] = 0;
      for (let j = 0; j < size; j++) matrix[row + j] -= factor * matrix[pivotRow + j];
    }
  }
}
