import type { SparseMatrix } from '../sparse.ts';
import { maxAbs } from '../vector.ts';

/** The matrix that is factored has entries `rows[i] a_ij columns[j]`. Powers of two, so exact. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

const BALANCING_SWEEPS = 3;

/** Rows to a largest entry near 1, then columns. The result ignores how the rows were scaled. */
export function generalScaling({ rowCount, rowStart, columns, values }: SparseMatrix): Scaling {
  const rows = new Float64Array(rowCount);
  const largest = new Float64Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    const end = rowStart[i + 1];
    for (let k = rowStart[i]; k < end; k++) rows[i] = Math.max(rows[i], Math.abs(values[k]));
    rows[i] = nearestPowerOfTwo(1 / rows[i]);
    for (let k = rowStart[i]; k < end; k++) {
      largest[columns[k]] = Math.max(largest[columns[k]], rows[i] * Math.abs(values[k]));
    }
  }
  return { rows, columns: largest.map((entry) => nearestPowerOfTwo(1 / entry)) };
}

/**
 * A diagonal near 1, and a largest entry near 1 in the rows of a zero block: this start ignores the
 * units of the unknowns. Unless the matrix is definite, a few of Ruiz's sweeps follow.
 */
export function symmetricScaling(matrix: SparseMatrix, definite: boolean): Scaling {
  const { rowCount, rowStart, columns, values } = matrix;
  const scale = new Float64Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      if (columns[k] === i && values[k] !== 0) scale[i] = 1 / Math.sqrt(Math.abs(values[k]));
    }
  }
  function largestInRow(i: number): number {
    let largest = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      largest = Math.max(largest, Math.abs(values[k]) * scale[columns[k]]);
    }
    return largest;
  }
  const rootOfLargest = (i: number): number =>
    Math.sqrt(maxAbs(values.subarray(rowStart[i], rowStart[i + 1]))) || 1;
  // All at once: a scale taken from another row of the zero block would follow one chance entry.
  scale.set(scale.map((own, i) => own || 1 / (largestInRow(i) || rootOfLargest(i))));
  for (let sweep = 0; !definite && sweep < BALANCING_SWEEPS; sweep++) {
    scale.set(scale.map((own, i) => Math.sqrt(own / (largestInRow(i) || 1 / own))));
  }
  for (let i = 0; i < rowCount; i++) scale[i] = nearestPowerOfTwo(scale[i]);
  return { rows: scale, columns: scale };
}

const bits = new DataView(new ArrayBuffer(8));

/** 1 for the infinite scale of an empty row. */
function nearestPowerOfTwo(value: number): number {
  if (value === Infinity) return 1;
  bits.setFloat64(0, value * Math.SQRT2);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}
