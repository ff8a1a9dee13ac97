import { expect, test } from 'vitest';
import { solveProblem } from '../methods/solve-problem.ts';
import { CELL_NAMES, problemOn, unitMesh } from '../problem/testing/build-problem.ts';
import { cellVelocities } from '../problem/velocity.ts';
import { l2Errors } from './errors.ts';
import { fittedSlope } from '../core/slope.ts';

test.each(CELL_NAMES)('uniform flow on a %s mesh has no velocity error', async (name) => {
  const mesh = unitMesh(name, 3);
  const solution = await solveProblem(problemOn(mesh), { tolerance: 1e-12 });
  const exact = { pressure: (x) => 1 - x, velocity: () => [1] };
  expect(l2Errors(mesh, solution, exact).velocity).toBeLessThan(1e-10);
  cellVelocities(mesh, solution.flux).forEach((u, k) => expect(u).toBeCloseTo(k % 3 ? 0 : 1, 10));

  const zero = {
    pressure: new Float64Array(mesh.cellCount),
    flux: new Float64Array(mesh.faceCount),
  };
  const norms = l2Errors(mesh, zero, { pressure: (x, y) => x * y, velocity: (x) => [x, 2] });
  expect(norms.pressure).toBeCloseTo(1 / 3, 13);
  expect(norms.velocity).toBeCloseTo(Math.sqrt(13 / 3), 13);
});

test('the observed order is the exponent of a power law', () => {
  expect(fittedSlope([0.5, 0.2, 0.1], [0.75, 0.12, 0.03])).toBeCloseTo(2, 12);
});
