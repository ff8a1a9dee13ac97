import { expect, test } from 'vitest';
import { seededRandom } from '../core/random.ts';
import { type FieldOptions, gaussianField } from './random-field.ts';

const BASE: FieldOptions = {
  seed: 1,
  covariance: 'exponential',
  smoothness: 1.5,
  lengths: [2],
  angle: 0,
};
const sample = (points: Float64Array, options: Partial<FieldOptions>) =>
  gaussianField(points, { ...BASE, ...options });

/** The mean of f(p) f(p + lag) over 12 fields and 1,500 distant points: good to about 0.012. */
function covariance(options: Partial<FieldOptions>, lag: number[]) {
  const random = seededRandom(99);
  let sum = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const points = Float64Array.from({ length: 4500 }, () => 2000 * random.uniform());
    const here = sample(points, { ...options, seed });
    const moved = points.map((value, k) => value + lag[k % 3]);
    const there = lag.some(Boolean) ? sample(moved, { ...options, seed }) : here;
    sum += here.reduce((total, value, k) => total + value * there[k], 0);
  }
  return sum / 18_000;
}

test.each<[FieldOptions['covariance'], (r: number) => number]>([
  ['exponential', (r) => Math.exp(-r)],
  ['gaussian', (r) => Math.exp(-r * r)],
  ['matern', (r) => (1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r)],
])('the %s field has unit variance and its covariance', (kind, exact) => {
  for (const r of [0, 0.5, 1, 2]) {
    const measured = covariance({ covariance: kind }, [1.2 * r, 1.6 * r, 0]);
    expect(Math.abs(measured - exact(r))).toBeLessThan(0.035);
  }
});

test('each axis has its own length, turned by the angle', () => {
  const options = { lengths: [8, 2, 0.5], angle: 30 };
  const [cos, sin] = [Math.sqrt(3) / 2, 0.5];
  for (const lag of [
    [8 * cos, 8 * sin, 0],
    [-2 * sin, 2 * cos, 0],
    [0, 0, 0.5],
  ]) {
    expect(Math.abs(covariance(options, lag) - Math.exp(-1))).toBeLessThan(0.035);
  }
});

test('values are normal, even far from the origin', () => {
  const random = seededRandom(5);
  const values = sample(
    Float64Array.from({ length: 30_000 }, () => 5e6 + 1e3 * random.uniform()),
    {},
  );
  const share = (limit: number) => values.filter((value) => value < limit).length / values.length;
  for (const [limit, expected] of [
    [-2, 0.0228],
    [-1, 0.1587],
    [0, 0.5],
    [1, 0.8413],
  ]) {
    expect(Math.abs(share(limit) - expected)).toBeLessThan(0.015);
  }
});

test('a value depends on the point and the seed alone', () => {
  const points = Float64Array.from({ length: 9000 }, (_, k) => Math.sin(k));
  const last = points.subarray(-3);
  expect(sample(last, {})[0]).toBe(sample(points, {}).at(-1));
  expect(sample(last, { seed: 2 })[0]).not.toBe(sample(last, {})[0]);
});
