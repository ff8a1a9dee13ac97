import { CellMap } from './mapping.ts';
import { quadratureRule } from './quadrature.ts';
import type { MeshSource } from './types.ts';

/** Cells whose quadrature points are evaluated together. */
const BATCH = 1024;

/** The mean of a function over each of `cells`, by Gauss quadrature of the given order. */
export function cellAverages(
  source: MeshSource,
  cells: Int32Array,
  evaluate: (points: Float64Array) => Float64Array,
  order: number,
): Float64Array {
  const means = new Float64Array(cells.length);
  const map = new CellMap(source);
  const point = new Float64Array(3);
  const weights = new Float64Array(Math.min(BATCH, cells.length) * order ** 3);
  const points = new Float64Array(3 * weights.length);
  const ends = new Int32Array(BATCH);
  for (let first = 0; first < cells.length; first += BATCH) {
    const count = Math.min(BATCH, cells.length - first);
    let used = 0;
    for (let k = 0; k < count; k++) {
      map.moveTo(cells[first + k]);
      const rule = quadratureRule(map.shape, order);
      for (let q = 0; q < rule.length; q += 4, used++) {
        const ratio = map.affine ? 1 : map.differentiate(rule[q], rule[q + 1], rule[q + 2]);
        weights[used] = rule[q + 3] * ratio;
        map.position(rule[q], rule[q + 1], rule[q + 2], point);
        for (let i = 0; i < 3; i++) points[3 * used + i] = point[i];
      }
      ends[k] = used;
    }
    const values = evaluate(points.subarray(0, 3 * used));
    for (let k = 0, q = 0; k < count; k++) {
      let sum = 0;
      let volume = 0;
      for (; q < ends[k]; q++) {
        sum += weights[q] * values[q];
        volume += weights[q];
      }
      means[first + k] = sum / volume;
    }
  }
  return means;
}
