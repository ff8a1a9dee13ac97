import type { Random } from '../../../core/random.ts';
import type { NetworkMatrix } from '../../network.ts';
import { SparseBuilder, type SparseMatrix } from '../../sparse.ts';

/** The five-point network on an n × n grid, grounded along its left side by `ground`. */
export function gridNetwork(
  n: number,
  conductance: (x: number, y: number) => number = () => 1,
  ground = 1,
): NetworkMatrix {
  const builder = new SparseBuilder(n * n);
  const grounding = new Float64Array(n * n);
  const join = (a: number, b: number, value: number): void => {
    builder.add(a, b, -value);
    builder.add(b, a, -value);
  };
  for (let j = 0; j < n; j++) {
    grounding[j * n] = ground * conductance(0, j / n);
    for (let i = 0; i < n; i++) {
      if (i > 0) join(j * n + i, j * n + i - 1, conductance((i - 0.5) / n, j / n));
      if (j > 0) join(j * n + i, (j - 1) * n + i, conductance(i / n, (j - 0.5) / n));
    }
  }
  return { couplings: builder.build(), grounding };
}

export function fromDense(rows: number[][]): SparseMatrix {
  const builder = new SparseBuilder(rows.length, rows[0]?.length ?? 0);
  rows.forEach((row, i) => row.forEach((value, j) => value !== 0 && builder.add(i, j, value)));
  return builder.build();
}

export function randomDense(
  random: Random,
  rows: number,
  columns: number,
  perRow: number,
): number[][] {
  const entry = (): number => (random.uniform() * columns < perRow ? random.normal() : 0);
  return Array.from({ length: rows }, () => Array.from({ length: columns }, entry));
}

/** Gaussian elimination with partial pivoting. */
export function denseSolve(rows: number[][], b: ArrayLike<number>): number[] {
  const a = rows.map((row, i) => [...row, b[i]]);
  const n = a.length;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k; i < n; i++) if (Math.abs(a[i][k]) > Math.abs(a[best][k])) best = i;
    [a[k], a[best]] = [a[best], a[k]];
    for (let i = k + 1; i < n; i++) {
      const factor = a[i][k] / a[k][k];
      for (let j = k; factor !== 0 && j <= n; j++) a[i][j] -= factor * a[k][j];
    }
  }
  const x = a.map((row) => row[n]);
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) x[i] -= a[i][j] * x[j];
    x[i] /= a[i][i];
  }
  return x;
}

/** Entries `left[i] a_ij right[j]`. */
export function scaled(matrix: SparseMatrix, left: number[], right?: number[]): SparseMatrix {
  const values = matrix.values.slice();
  for (let i = 0, k = 0; i < matrix.rowCount; i++) {
    for (; k < matrix.rowStart[i + 1]; k++)
      values[k] *= left[i] * (right?.[matrix.columns[k]] ?? 1);
  }
  return { ...matrix, values };
}

/** ‖x - reference‖∞ / ‖reference‖∞ */
export function relativeError(x: ArrayLike<number>, reference: ArrayLike<number>): number {
  let error = 0;
  let size = 0;
  for (let i = 0; i < reference.length; i++) {
    error = Math.max(error, Math.abs(x[i] - reference[i]));
    size = Math.max(size, Math.abs(reference[i]));
  }
  return error / size;
}
