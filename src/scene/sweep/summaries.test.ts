import { expect, test } from 'vitest';
import { histogram, summariseSample } from './summaries.ts';

test('mean, deviation and quantiles of a textbook sample', () => {
  const { mean, deviation, quantile } = summariseSample([9, 2, 4, 4, 5, 4, 5, 7]);
  expect(mean).toBeCloseTo(5, 14);
  expect(deviation).toBeCloseTo(Math.sqrt(32 / 7), 14);
  expect([0, 0.5, 1].map(quantile)).toEqual([2, 4.5, 9]);
});

test('a histogram counts every value, the greatest too', () => {
  expect(histogram([0, 1, 1, 3, 5, 7, 7, 8])).toEqual({
    centres: [1, 3, 5, 7],
    counts: [3, 1, 1, 3],
  });
  expect(histogram([-2, -2 - 1e-15]).counts).toEqual([2]);
});
