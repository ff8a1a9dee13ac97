import { accumulate } from '../linalg/sparse.ts';
import type { Mesh } from './types.ts';

/** Points that share a bucket, on average. */
const BUCKET_LOAD = 2;

/**
 * The points (x, y, z each) in an order that keeps neighbours close in memory: row by row through
 * a grid of buckets. Mesh generators number in the order of insertion, which defeats the cache.
 */
export function spatialOrder({ axes, bounds }: Mesh, points: Float64Array): Int32Array {
  const count = points.length / 3;
  const sides = axes.map((axis) => bounds.max[axis] - bounds.min[axis]);
  const boxVolume = sides.reduce((product, side) => product * side);
  const width = ((boxVolume * BUCKET_LOAD) / count) ** (1 / axes.length);
  const buckets = new Int32Array(count);
  let stride = 1;
  axes.forEach((axis, k) => {
    const steps = Math.max(1, Math.min(Math.floor(sides[k] / width), Math.floor(count / stride)));
    const scale = steps / sides[k];
    const low = bounds.min[axis];
    for (let point = 0; point < count; point++) {
      const step = ((points[3 * point + axis] - low) * scale) | 0;
      buckets[point] += stride * Math.max(0, Math.min(step, steps - 1));
    }
    stride *= steps;
  });

  const start = new Int32Array(stride + 1);
  for (let point = 0; point < count; point++) start[buckets[point] + 1]++;
  accumulate(start);
  const order = new Int32Array(count);
  for (let point = 0; point < count; point++) order[start[buckets[point]]++] = point;
  return order;
}
