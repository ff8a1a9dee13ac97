import { expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import {
  EVERYTHING_AT_ONCE,
  expectAgreement,
  HARD_CASES,
} from '../dual-graph/testing/agreement.ts';
import { solveProblem } from '../solve-problem.ts';
import { factorSaddlePoint } from './solve.ts';

const method = 'saddle-point';

test.each([...EVERYTHING_AT_ONCE, ...HARD_CASES])(
  'agrees with hybrid on %s',
  async (_name, problem) => {
    await expectAgreement(problem, await solveProblem(problem, { method }), 1e-9);
  },
);

test('a fluid at rest needs no step', async () => {
  const problem = problemOn(unitMesh('triangle', 4), { boundary: () => ({ pressure: 7 }) });
  const { report, pressure } = await solveProblem(problem, { method });
  expect(report).toMatchObject({ status: 'converged', iterations: 0, inflow: 0 });
  expect(new Set(pressure)).toEqual(new Set([7]));
});

test('a tolerance below rounding is reported as a stall', async () => {
  const { report } = await solveProblem(EVERYTHING_AT_ONCE[0][1], { method, tolerance: 1e-20 });
  expect(report.status).toBe('stalled');
});

test.each([2, 5, 16, 40])(
  'with no pressure fixed, the matrix on %d² squares is singular',
  async (n) => {
    const permeability = (x: number, y: number) => Math.exp(5 * Math.sin(7 * x + 3 * y));
    const problem = problemOn(unitMesh('triangle', n), { permeability, boundary: () => undefined });
    await expect(factorSaddlePoint(assembleMixed(problem), new Pacer())).rejects.toThrow(
      /singular .* near cell \d+/,
    );
  },
);
