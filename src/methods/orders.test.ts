import { describe, expect, test } from 'vitest';
import { fittedSlope } from '../core/slope.ts';
import { CUBIC, errorsOn, LINEAR, QUADRATIC, SMOOTH } from './testing/manufactured.ts';

const grid = (cell, n, jitter = 0) => ({
  cell,
  grid: Array(/triangle|quad/.test(cell) ? 2 : 3).fill(n),
  jitter,
});
const solverOf = (name) =>
  /^\d$/.test(name)
    ? { method: 'conforming', options: { degree: Number(name) } }
    : { method: name };

// The bounds are a tenth above the errors. For P1 to P3, RT1 and BDM1 on triangles, and for Q1 and
// Q2, scikit-fem 12 gives the same errors to three digits.
describe('orders and sizes of the L2 errors; a digit is a conforming degree', () => {
  test.each([
    ['1', 'triangle', 8, [2, 1], [0.0035, 0.52]],
    ['2', 'triangle', 4, [3, 2], [0.00045, 0.05]],
    ['3', 'triangle', 4, [4, 3], [1e-5, 0.0016]],
    ['1', 'quadrilateral', 8, [2, 1], [0.0035, 0.48]],
    ['2', 'quadrilateral', 4, [3, 2], [0.00041, 0.044]],
    ['1', 'tetrahedron', 4, [2, 1], [0.016, 1]],
    ['2', 'tetrahedron', 2, [3, 2], [0.0036, 0.19]],
    ['1', 'prism', 4, [2, 1], [0.016, 1]],
    ['1', 'hexahedron', 4, [2, 1], [0.015, 0.95]],
    ['crouzeix-raviart', 'triangle', 8, [2, 1], [0.0048, 0.55]],
    ['crouzeix-raviart', 'tetrahedron', 3, [2, 1], [0.03, 1.3]],
    ['rt1', 'triangle', 4, [2, 2], [0.0062, 0.035]],
    ['rt2', 'triangle', 4, [3, 3], [0.0002, 0.00098]],
    ['bdm1', 'triangle', 8, [1, 2], [0.064, 0.018]],
    ['rt1', 'quadrilateral', 4, [2, 2], [0.0075, 0.014]],
    ['rt2', 'quadrilateral', 4, [3, 3], [0.00023, 0.00043]],
  ])('%s on %s', async (name, cell, n, orders, bounds) => {
    const runs = [];
    for (const boxes of [n, 2 * n])
      runs.push(await errorsOn(SMOOTH, grid(cell, boxes), solverOf(name)));
    expect(runs[1].solution.report.status).toBe('converged');
    ['pressure', 'velocity'].forEach((quantity, k) => {
      const errors = runs.map((run) => run[quantity]);
      expect(Math.abs(fittedSlope([2, 1], errors) - orders[k])).toBeLessThan(0.1);
      expect(errors[1]).toBeLessThan(bounds[k]);
    });
  });
});

describe('polynomials in the space come out exactly, on distorted cells and under gravity', () => {
  const gravity = [0.5, -2, 1];
  test.each([
    ...['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'].map((cell) => [
      '1',
      cell,
      LINEAR,
    ]),
    ...['triangle', 'quadrilateral', 'tetrahedron'].map((cell) => ['2', cell, QUADRATIC]),
    ['3', 'triangle', CUBIC],
    ['crouzeix-raviart', 'triangle', LINEAR],
    ['crouzeix-raviart', 'tetrahedron', LINEAR],
    ['rt1', 'triangle', LINEAR],
    ['rt1', 'quadrilateral', LINEAR],
    ['rt2', 'triangle', QUADRATIC],
  ])('%s on %s', async (name, cell, exact) => {
    const errors = await errorsOn(exact, grid(cell, 3, 0.2), solverOf(name), gravity);
    expect(errors.pressure).toBeLessThan(1e-9);
    expect(errors.velocity).toBeLessThan(1e-8);
  });

  test.each([
    ['rt1', QUADRATIC],
    ['bdm1', QUADRATIC],
    ['rt2', CUBIC],
  ])('%s has the velocity of a pressure beyond its space', async (name, exact) => {
    const errors = await errorsOn(exact, grid('triangle', 3, 0.2), solverOf(name), gravity);
    expect(errors.pressure).toBeGreaterThan(1e-5);
    expect(errors.velocity).toBeLessThan(1e-8);
  });
});
