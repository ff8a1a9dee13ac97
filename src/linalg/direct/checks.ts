import { InputError } from '../../core/errors.ts';
import type { SparseMatrix } from '../sparse.ts';
import { scramble } from './graph.ts';

/** Asymmetry above this share of a row is not rounding. */
const ASYMMETRY = 1e-8;

export function checkFinite({ rowCount, rowStart, columns, values }: SparseMatrix): void {
  const count = rowStart[rowCount];
  let k = 0;
  while (k < count && Number.isFinite(values[k])) k++;
  if (k === count) return;
  const row = rowStart.findIndex((start) => start > k) - 1;
  throw new InputError(`entry (${row}, ${columns[k]}) of the matrix is ${values[k]}.`);
}

/** Compares A w with Aᵀ w for one irregular w. */
export function checkSymmetric(matrix: SparseMatrix): void {
  const { differences, magnitudes } = asymmetry(matrix);
  for (let i = 0; i < differences.length; i++) {
    if (Math.abs(differences[i]) <= ASYMMETRY * magnitudes[i]) continue;
    throw new InputError(
      `row ${i} of the matrix differs from column ${i}; a symmetric matrix needs both triangles.`,
    );
  }
}

export function isSymmetricMatrix(matrix: SparseMatrix): boolean {
  const { differences, magnitudes } = asymmetry(matrix);
  return differences.every((difference, i) => Math.abs(difference) <= ASYMMETRY * magnitudes[i]);
}

function asymmetry({
  rowCount,
  rowStart,
  columns,
  values,
}: SparseMatrix): Record<'differences' | 'magnitudes', Float64Array> {
  const result = {
    differences: new Float64Array(rowCount),
    magnitudes: new Float64Array(rowCount),
  };
  const { differences, magnitudes } = result;
  for (let i = 0, k = 0; i < rowCount; i++) {
    const own = scramble(i) / 2 ** 31;
    for (const end = rowStart[i + 1]; k < end; k++) {
      differences[i] += values[k] * (scramble(columns[k]) / 2 ** 31);
      differences[columns[k]] -= values[k] * own;
      magnitudes[i] += Math.abs(values[k]);
    }
  }
  return result;
}
