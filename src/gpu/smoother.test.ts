import { expect, test } from 'vitest';
import { SparseBuilder } from '../linalg/sparse.ts';
import { l1Diagonal, SWEEP_WEIGHTS } from './smoother.ts';

test('the sweeps damp every mode, and the rough ones to the Chebyshev bound', () => {
  const damping = (eigenvalue: number) =>
    Math.abs(SWEEP_WEIGHTS.reduce((left, weight) => left * (1 - weight * eigenvalue), 1));
  const eigenvalues = Array.from({ length: 100 }, (_, k) => (k + 1) / 100);
  expect(Math.max(...eigenvalues.map(damping))).toBeLessThan(1);
  // 1 / T₂((1 + 0.2) / (1 - 0.2))
  expect(Math.max(...eigenvalues.slice(19).map(damping))).toBeCloseTo(1 / 3.5, 12);
});

test('the ℓ1 diagonal is the sum of the sizes of a row', () => {
  // The rows are [5, -3, 1], [-3, 4, 0] and [1, 0, 2].
  const builder = new SparseBuilder(3);
  builder.add(0, 1, -3);
  builder.add(1, 0, -3);
  builder.add(0, 2, 1);
  builder.add(2, 0, 1);
  const matrix = { couplings: builder.build(), grounding: Float64Array.of(3, 1, 3) };
  expect(Array.from(l1Diagonal(matrix))).toEqual([9, 7, 3]);
});
