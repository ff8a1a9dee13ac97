/** Compressed sparse rows. A row holds each column at most once, in no promised order. */
export interface SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  /** Row i is entries `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** A square operator that only needs to be applied: a matrix, or a preconditioner's inverse. */
export interface LinearOperator {
  readonly size: number;
  apply(x: Float64Array, out: Float64Array): void;
  /** As `apply`, and returns x · out from the same pass over memory. */
  applyAndDot?(x: Float64Array, out: Float64Array): number;
}

/** out = A x */
export function multiply(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { rowCount, rowStart, columns, values } = matrix;
  for (let i = 0, k = 0; i < rowCount; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    out[i] = sum;
  }
}

/** out = Aᵀ x */
export function multiplyTransposed(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { rowCount, rowStart, columns, values } = matrix;
  out.fill(0);
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) out[columns[k]] += values[k] * x[i];
  }
}

/** The rows of the result are sorted by column. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const { rowCount, columnCount, rowStart, columns, values } = matrix;
  const entries = rowStart[rowCount];
  const start = new Int32Array(columnCount + 1);
  for (let k = 0; k < entries; k++) start[columns[k] + 1]++;
  accumulate(start);
  const next = start.slice(0, columnCount);
  const rows = new Int32Array(entries);
  const moved = new Float64Array(entries);
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      const slot = next[columns[k]]++;
      rows[slot] = i;
      moved[slot] = values[k];
    }
  }
  return {
    rowCount: columnCount,
    columnCount: rowCount,
    rowStart: start,
    columns: rows,
    values: moved,
  };
}

/** Running sum in place: turns counts stored at i + 1 into the start of each i. */
export function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

/** Collects entries in any order and sums the repeated ones. */
export class SparseBuilder {
  private readonly rowCount: number;
  private readonly columnCount: number;
  private rows: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  private count = 0;

  /** There is room for `capacity` entries at first, and more is made on need. */
  constructor(rowCount: number, columnCount = rowCount, capacity = 1024) {
    this.rows = new Int32Array(capacity || 1);
    this.columns = new Int32Array(capacity || 1);
    this.values = new Float64Array(capacity || 1);
    this.rowCount = rowCount;
    this.columnCount = columnCount;
  }

  add(row: number, column: number, value: number): void {
    if (this.count === this.rows.length) {
      this.rows = resized(this.rows, 2 * this.count);
      this.columns = resized(this.columns, 2 * this.count);
      this.values = resized(this.values, 2 * this.count);
    }
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  build(): SparseMatrix {
    const { rowCount, columnCount, count, rows } = this;
    const rowStart = new Int32Array(rowCount + 1);
    for (let k = 0; k < count; k++) rowStart[rows[k] + 1]++;
    accumulate(rowStart);
    const next = rowStart.slice(0, rowCount);
    const columns = new Int32Array(count);
    const values = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const slot = next[rows[k]]++;
      columns[slot] = this.columns[k];
      values[slot] = this.values[k];
    }
    return sumRepeats({ rowCount, columnCount, rowStart, columns, values });
  }
}

/**
 * Merges the entries of a row that share a column, reusing the arrays of its argument.
 * `rowEnd` tells where each row stops, if some have room to spare.
 */
export function sumRepeats(
  matrix: SparseMatrix,
  rowEnd = matrix.rowStart.subarray(1),
): SparseMatrix {
  const { rowCount, columnCount, rowStart, columns, values } = matrix;
  const slotOf = new Int32Array(columnCount).fill(-1);
  let kept = 0;
  for (let i = 0; i < rowCount; i++) {
    const first = kept;
    for (let k = rowStart[i], end = rowEnd[i]; k < end; k++) {
      const j = columns[k];
      if (slotOf[j] >= first) {
        values[slotOf[j]] += values[k];
      } else {
        slotOf[j] = kept;
        columns[kept] = j;
        values[kept++] = values[k];
      }
    }
    rowStart[i] = first;
  }
  rowStart[rowCount] = kept;
  return { ...matrix, columns: columns.subarray(0, kept), values: values.subarray(0, kept) };
}

/** A longer copy of a typed array. */
export function resized<T extends Int32Array | Float64Array | Uint8Array>(
  array: T,
  length: number,
): T {
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  return longer;
}

/** L + Lᵀ for a strictly lower triangular L. Each row has its entries of L first. */
export function mirrorLower(lower: SparseMatrix): SparseMatrix {
  const {
    rowCount: size,
    rowStart: lowerStart,
    columns: lowerColumns,
    values: lowerValues,
  } = lower;
  const rowStart = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) rowStart[i + 1] = lowerStart[i + 1] - lowerStart[i];
  for (let k = 0, end = lowerStart[size]; k < end; k++) rowStart[lowerColumns[k] + 1]++;
  accumulate(rowStart);
  const columns = new Int32Array(rowStart[size]);
  const values = new Float64Array(rowStart[size]);
  const next = new Int32Array(size);
  for (let i = 0, k = 0; i < size; i++) {
    let slot = rowStart[i];
    for (const end = lowerStart[i + 1]; k < end; k++) {
      const j = lowerColumns[k];
      const mirror = next[j]++;
      columns[slot] = j;
      columns[mirror] = i;
      values[slot++] = values[mirror] = lowerValues[k];
    }
    next[i] = slot;
  }
  return { rowCount: size, columnCount: size, rowStart, columns, values };
}
