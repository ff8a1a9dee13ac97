import { multiply, type SparseMatrix } from '../sparse.ts';
import { SingularMatrixError } from './errors.ts';
import type { Factor } from './factor.ts';
import { scramble } from './graph.ts';
import type { Scaling } from './scaling.ts';

/** If the scaled inverse magnifies a random vector less than this, the matrix is regular. */
const HARMLESS_GROWTH = 1e7;

/**
 * The row sums of a weakly diagonally dominant matrix with no positive coupling, those within the
 * rounding of the diagonal set to zero; undefined for any other matrix. Factored from these, such
 * a matrix meets a zero pivot exactly if a part of it floats.
 */
export function networkRowSums(matrix: SparseMatrix): Float64Array | undefined {
  const { rowCount, rowStart, columns, values } = matrix;
  const sums = new Float64Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    let sum = 0;
    let magnitude = 0;
    let mostPositive = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      sum += values[k];
      magnitude += Math.abs(values[k]);
      if (values[k] > mostPositive && columns[k] !== i) mostPositive = values[k];
    }
    const rounding = 4 * Number.EPSILON * magnitude;
    if (sum < -rounding || mostPositive > rounding) return undefined;
    if (sum > rounding) sums[i] = sum;
  }
  return sums;
}

/**
 * Throws if the factors belong to a matrix that is singular to working precision. The size of a
 * pivot cannot tell, so inverse iteration finds the vector z that the matrix shrinks most. It is a
 * null vector if A z is lost in the rounding of A's entries, or the factors cannot undo A on it.
 */
export function checkRegular(matrix: SparseMatrix, scaling: Scaling, factor: Factor): void {
  const { rows, columns } = scaling;
  const load = rows.map((scale, i) => scramble(i) / 2 ** 31 / scale);
  const z = factor.solve(load);
  const first = peak(z, columns);
  if (first.height < HARMLESS_GROWTH) return;
  if (first.height === Infinity) throw new SingularMatrixError(first.unknown);

  const left = factor
    .transposed()
    .solve(z.map((value, j) => value / first.height / columns[j] ** 2));
  const leftHeight = peak(left, rows).height;
  for (let i = 0; i < z.length; i++) load[i] = left[i] / leftHeight / rows[i] ** 2;
  factor.apply(load, z);
  const { unknown, height } = peak(z, columns);
  if (!standsOutOfRounding(matrix, left, z, load)) throw new SingularMatrixError(unknown);

  multiply(matrix, z, load);
  factor.apply(load, load);
  for (let i = 0; i < z.length; i++) load[i] -= z[i];
  if (!(peak(load, columns).height < height / 4)) throw new SingularMatrixError(unknown);
}

/** The largest entry of a vector in the scaled unknowns. NaN counts as infinite. */
function peak(z: Float64Array, scale: Float64Array): { unknown: number; height: number } {
  let unknown = 0;
  let height = 0;
  for (let i = 0; i < z.length; i++) {
    const own = Number.isNaN(z[i]) ? Infinity : Math.abs(z[i]) / scale[i];
    if (own <= height) continue;
    unknown = i;
    height = own;
  }
  return { unknown, height };
}

/** Whether |y|ᵀ|A z| exceeds ε |y|ᵀ|A||z|, given `product` = A z. No scaling changes this. */
function standsOutOfRounding(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  y: Float64Array,
  z: Float64Array,
  product: Float64Array,
): boolean {
  let signal = 0;
  let noise = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    const weight = Math.abs(y[i]);
    signal += weight * Math.abs(product[i]);
    for (; k < rowStart[i + 1]; k++) noise += weight * Math.abs(values[k] * z[columns[k]]);
  }
  return signal > Number.EPSILON * noise;
}
