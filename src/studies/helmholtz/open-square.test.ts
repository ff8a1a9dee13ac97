import { expect, test } from 'vitest';
import { multiscaleWave } from '../../methods/helmholtz/multiscale.ts';
import {
  circularWave,
  EVERY_CELL,
  halfSquare,
  openSquare,
  projectedFlux,
  relativeErrors,
} from './open-square.ts';

test('half of the square has the relative errors of the whole', async () => {
  const exact = circularWave(14, [1.5, 0.5]);
  const spaces = { macroCells: EVERY_CELL, degree: 1, localDegree: 3 };
  const errors = [];
  for (const square of [openSquare, halfSquare]) {
    const solution = await multiscaleWave(square(6, 14, exact), spaces, { workers: 0 });
    errors.push([solution, projectedFlux(solution, exact)].map((u) => relativeErrors(u, exact).h1));
  }
  for (const k of [0, 1]) expect(errors[1][k] / errors[0][k]).toBeCloseTo(1, 9);
});
