import { formatNumber } from '../core/format.ts';
import { AcceleratorError } from '../linalg/correction.ts';

/** Centred on one, a diagonal with this range leaves f32 room for the sums of products. */
const WIDEST_RANGE = 1e30;

/** Dividing by a power of two rounds nothing. */
export function powerOfTwoNear(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** What to divide a matrix by, so that its diagonal reaches as far above one as below. */
export function matrixScale(diagonal: Float64Array): number {
  if (diagonal.length === 0) return 1;
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < diagonal.length; i++) {
    least = Math.min(least, diagonal[i]);
    most = Math.max(most, diagonal[i]);
  }
  if (!(least > 0)) throw new AcceleratorError('the matrix is not positive definite');
  if (!(most / least <= WIDEST_RANGE)) {
    const range = formatNumber(most / least, 1);
    throw new AcceleratorError(`a contrast of ${range} would overflow single precision`);
  }
  return powerOfTwoNear(Math.sqrt(least) * Math.sqrt(most));
}

export function toSingle(values: Float64Array, factor: number): Float32Array {
  const single = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) single[i] = factor * values[i];
  return single;
}

/** factor / values */
export function toSingleInverse(values: Float64Array, factor: number): Float32Array {
  const single = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) single[i] = factor / values[i];
  return single;
}
