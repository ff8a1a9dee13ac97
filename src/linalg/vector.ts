import type { LinearOperator } from './sparse.ts';

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

export function sumOfSizes(x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += Math.abs(x[i]);
  return sum;
}

export function maxAbs(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i]);
    if (size > largest) largest = size;
  }
  return largest;
}

export function extent(x: ArrayLike<number>): { min: number; max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < min) min = x[i];
    if (x[i] > max) max = x[i];
  }
  return { min, max };
}

/** y += scale x */
export function addScaled(y: Float64Array, scale: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += scale * x[i];
}

/** out = b - A x */
export function trueResidual(
  operator: LinearOperator,
  b: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  operator.apply(x, out);
  for (let i = 0; i < out.length; i++) out[i] = b[i] - out[i];
}

/** The `width` numbers of each of these items. */
export function gather(
  values: Float64Array,
  width: number,
  items: ArrayLike<number>,
): Float64Array {
  const gathered = new Float64Array(width * items.length);
  for (let k = 0, at = 0; k < items.length; k++) {
    for (let i = 0; i < width; i++) gathered[at++] = values[width * items[k] + i];
  }
  return gathered;
}

/** The largest entry of x - reference, over the largest of the reference. */
export function relativeGap(x: Float64Array, reference: Float64Array): number {
  return maxAbs(x.map((value, k) => value - reference[k])) / maxAbs(reference);
}
