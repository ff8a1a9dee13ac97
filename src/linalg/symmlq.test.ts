import { expect, test } from 'vitest';
import { conditionNumber } from './condition.ts';
import { symmlq } from './symmlq.ts';
import { norm } from './vector.ts';

const diagonal = (entries: Float64Array) => ({
  size: entries.length,
  apply: (x: Float64Array, out: Float64Array) => entries.forEach((d, i) => (out[i] = d * x[i])),
});

test('SYMMLQ passes the zero pivots that stop conjugate gradients, and knows its residual', () => {
  const entries = new Float64Array(200).map((_, i) => (i % 2 ? -1 : 1) * (1 + (i >> 1) / 20));
  const x = new Float64Array(200);
  const estimates = [...symmlq(diagonal(entries), new Float64Array(200).fill(1), x, 1e-7)];
  const residual = norm(x.map((value, i) => 1 - entries[i] * value));
  expect(estimates[0]).toBeGreaterThan(1e10);
  expect(residual).toBeLessThan(1e-7);
  expect(residual / estimates[estimates.length - 1]).toBeCloseTo(1, 4);
});

test('the condition number takes the outermost eigenvalues, of either sign', () => {
  const entries = new Float64Array(2001).map((_, i) => (i - 1500.25) / 10);
  const estimate = conditionNumber(diagonal(entries), diagonal(entries.map((d) => 1 / d)));
  expect(estimate / (150.025 / 0.025)).toBeCloseTo(1, 2);
});
