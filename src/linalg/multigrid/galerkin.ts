import { type NetworkMatrix, networkDiagonal } from '../network.ts';
import { mirrorLower, multiply, resized, type SparseMatrix, transpose } from '../sparse.ts';
import type { Interpolation } from './interpolation.ts';

/**
 * Pᵀ A P in difference form. Only the couplings below the diagonal are multiplied out; the row
 * sums come from Pᵀ A (P 1), where no large terms cancel.
 */
export function galerkinProduct(
  matrix: NetworkMatrix,
  interpolation: Interpolation,
): NetworkMatrix {
  const restriction = transpose(interpolation.prolongation);
  const grounding = new Float64Array(restriction.rowCount);
  multiply(restriction, applyToInterpolatedOne(matrix, interpolation), grounding);
  const lower = lowerProduct(restriction, matrix, interpolation.prolongation);
  return { couplings: mirrorLower(lower), grounding };
}

/** A (P 1), with P 1 = 1 - d for the ground weights d. */
function applyToInterpolatedOne(matrix: NetworkMatrix, interpolation: Interpolation): Float64Array {
  const { rowCount, rowStart, columns, values } = matrix.couplings;
  const { prolongation, groundWeights } = interpolation;
  const result = new Float64Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    const own = groundWeights[i];
    if (matrix.grounding[i] !== 0) {
      for (let k = prolongation.rowStart[i]; k < prolongation.rowStart[i + 1]; k++) {
        result[i] += matrix.grounding[i] * prolongation.values[k];
      }
    }
    if (own === 0) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      result[i] += values[k] * (own - groundWeights[j]);
      // Rows far from the ground are skipped above, so they get their share from here.
      if (groundWeights[j] === 0) result[j] -= values[k] * own;
    }
  }
  return result;
}

/** The part of R A P strictly below the diagonal, one row of R A at a time. */
function lowerProduct(
  restriction: SparseMatrix,
  matrix: NetworkMatrix,
  prolongation: SparseMatrix,
): SparseMatrix {
  const { rowCount: size, rowStart: rStart, columns: rColumns, values: rValues } = restriction;
  const {
    rowCount: fineSize,
    rowStart: aStart,
    columns: aColumns,
    values: aValues,
  } = matrix.couplings;
  const { rowStart: pStart, columns: pColumns, values: pValues } = prolongation;
  const diagonal = networkDiagonal(matrix);

  const touched = new Int32Array(fineSize);
  const touchedBy = new Int32Array(fineSize).fill(-1);
  const fineRow = new Float64Array(fineSize);
  const slotOf = new Int32Array(size).fill(-1);
  const rowStart = new Int32Array(size + 1);
  let columns = new Int32Array(aStart[fineSize] + size);
  let values = new Float64Array(columns.length);

  for (let row = 0, used = 0; row < size; row++) {
    let count = 0;
    for (let r = rStart[row], rEnd = rStart[row + 1]; r < rEnd; r++) {
      const i = rColumns[r];
      touchedBy[i] = row;
      touched[count++] = i;
      fineRow[i] = rValues[r] * diagonal[i];
    }
    for (let r = rStart[row], rEnd = rStart[row + 1]; r < rEnd; r++) {
      const i = rColumns[r];
      const weight = rValues[r];
      for (let k = aStart[i], end = aStart[i + 1]; k < end; k++) {
        const j = aColumns[k];
        if (touchedBy[j] === row) {
          fineRow[j] += weight * aValues[k];
        } else {
          touchedBy[j] = row;
          touched[count++] = j;
          fineRow[j] = weight * aValues[k];
        }
      }
    }

    if (used + row > columns.length) {
      columns = resized(columns, 2 * columns.length);
      values = resized(values, columns.length);
    }
    const first = used;
    for (let t = 0; t < count; t++) {
      const j = touched[t];
      const entry = fineRow[j];
      for (let p = pStart[j], end = pStart[j + 1]; p < end; p++) {
        const column = pColumns[p];
        if (column >= row) continue;
        const slot = slotOf[column];
        if (slot >= first) {
          values[slot] += entry * pValues[p];
        } else {
          slotOf[column] = used;
          columns[used] = column;
          values[used++] = entry * pValues[p];
        }
      }
    }
    rowStart[row + 1] = used;
  }
  return { rowCount: size, columnCount: size, rowStart, columns, values };
}
