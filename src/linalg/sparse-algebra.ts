import { resized, SparseBuilder, type SparseMatrix } from './sparse.ts';

/** Calls `visit` for every stored entry, row by row. */
export function forEachEntry(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  visit: (row: number, column: number, value: number) => void,
): void {
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) visit(i, columns[k], values[k]);
  }
}

/** Other values in the same pattern. */
export function mapEntries(
  matrix: SparseMatrix,
  change: (value: number, row: number, column: number) => number,
): SparseMatrix {
  const values = new Float64Array(matrix.rowStart[matrix.rowCount]);
  let k = 0;
  forEachEntry(matrix, (i, j, value) => (values[k++] = change(value, i, j)));
  return { ...matrix, values };
}

export function diagonalOf(matrix: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(matrix.rowCount);
  forEachEntry(matrix, (i, j, value) => {
    if (i === j) diagonal[i] = value;
  });
  return diagonal;
}

/** From the first index up to the second. */
type Span = readonly [number, number];

export function submatrix(matrix: SparseMatrix, rows: Span, columns: Span): SparseMatrix {
  const builder = new SparseBuilder(rows[1] - rows[0], columns[1] - columns[0]);
  forEachEntry(matrix, (i, j, value) => {
    if (i < rows[0] || i >= rows[1] || j < columns[0] || j >= columns[1]) return;
    builder.add(i - rows[0], j - columns[0], value);
  });
  return builder.build();
}

/** Gustavson's product, row by row. An entry that cancels stays in the pattern. */
export function product(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  const { rowCount } = left;
  const { columnCount } = right;
  const rowStart = new Int32Array(rowCount + 1);
  const slotOf = new Int32Array(columnCount).fill(-1);
  let columns = new Int32Array(1024);
  let values = new Float64Array(1024);
  let count = 0;
  for (let i = 0, a = 0; i < rowCount; i++) {
    for (; a < left.rowStart[i + 1]; a++) {
      const middle = left.columns[a];
      for (let b = right.rowStart[middle]; b < right.rowStart[middle + 1]; b++) {
        const j = right.columns[b];
        if (slotOf[j] < rowStart[i]) {
          if (count === columns.length) {
            columns = resized(columns, 2 * count);
            values = resized(values, 2 * count);
          }
          columns[(slotOf[j] = count++)] = j;
        }
        values[slotOf[j]] += left.values[a] * right.values[b];
      }
    }
    rowStart[i + 1] = count;
  }
  const kept = { columns: columns.slice(0, count), values: values.slice(0, count) };
  return { rowCount, columnCount, rowStart, ...kept };
}
