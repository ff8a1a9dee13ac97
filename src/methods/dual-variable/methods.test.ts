import { describe, expect, test } from 'vitest';
import { relativeError } from '../../linalg/direct/testing/matrices.ts';
import { problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import type { Problem } from '../../problem/types.ts';
import { EVERYTHING_AT_ONCE, HARD_CASES } from '../dual-graph/testing/agreement.ts';
import { solveProblem } from '../solve-problem.ts';
import { VARIANT_LABELS } from './methods.ts';

type Options = Record<string, string | number>;
const references = new Map<Problem, ReturnType<typeof solveProblem>>();

async function expectAgreement(problem: Problem, method: string, options: Options) {
  if (!references.has(problem)) {
    references.set(problem, solveProblem(problem, { method: 'hybrid', tolerance: 1e-11 }));
  }
  const reference = await references.get(problem)!;
  const { report, flux, pressure } = await solveProblem(problem, { method, options });
  expect(report.status, report.notices.join()).toBe('converged');
  expect(report.history).toHaveLength(report.iterations + 1);
  expect(relativeError(flux, reference.flux)).toBeLessThan(1e-6);
  expect(relativeError(pressure, reference.pressure)).toBeLessThan(1e-6);
}

const valueOf = ({ report }: Awaited<ReturnType<typeof solveProblem>>, id: string) =>
  report.diagnostics.find((diagnostic) => diagnostic.id === id)!.value;

const VARIANTS = Object.keys(VARIANT_LABELS);
const square = unitMesh('triangle', 8);
const sourcesOnly = problemOn(square, { source: (x) => x, boundary: () => ({ pressure: 0 }) });

describe('dual-variable', () => {
  describe.each(VARIANTS)('%s', (variant) => {
    test.each([...EVERYTHING_AT_ONCE, ['sources alone', sourcesOnly], ...HARD_CASES.slice(-2)])(
      'meets the hybrid method on %s',
      (_, problem) => expectAgreement(problem as Problem, 'dual-variable', { variant }),
    );
    test.each(['none', 'scalar'])('takes the scaling %s', (scaling) =>
      expectAgreement(EVERYTHING_AT_ONCE[0][1], 'dual-variable', { variant, scaling }),
    );
  });

  describe.each(['continuity-qr', 'continuity-constraint'])('%s', (variant) => {
    test.each(HARD_CASES)('copes with %s', (_, problem) =>
      expectAgreement(problem, 'dual-variable', { variant }),
    );
  });

  test.each([
    ['cycles', 'diagonal', 1],
    ['qr', 'scalar', 1],
    ['continuity-semi-normal', 'none', 1],
    ['qr', 'diagonal', 0],
  ])('%s under the scaling %s reuses its basis: %i', async (variant, scaling, reused) => {
    const settings = { method: 'dual-variable', options: { variant, scaling } };
    const memory = new Map();
    const withWell = (cell: number, k: number) =>
      problemOn(square, {
        permeability: (x, y) => 1 + k * x * y,
        links: [{ cell, conductance: 2, pressure: 3 }],
      });
    for (const [problem, expected] of [
      [withWell(9, 0), 0],
      [withWell(9, 5), reused],
      [withWell(70, 5), 0],
    ] as const) {
      const solution = await solveProblem(problem, settings, { memory });
      expect(valueOf(solution, 'basisReused')).toBe(expected);
      expect(relativeError(solution.flux, (await solveProblem(problem)).flux)).toBeLessThan(1e-6);
    }
  });

  test('a basis vector is a face, a loop or a cloud', async () => {
    const [face, loop, cloud] = await Promise.all(
      ['continuity', 'cycles', 'semi-normal'].map(async (variant) => {
        const settings = { method: 'dual-variable', options: { variant } };
        const { named } = await solveProblem(problemOn(square), settings);
        return named![0].values.filter((size) => size > 1e-3).length;
      }),
    );
    expect(face).toBe(2);
    expect(loop).toBeGreaterThan(face);
    expect(cloud).toBeGreaterThan(2 * loop);
  });
});

describe('constraint-preconditioned', () => {
  const method = 'constraint-preconditioned';

  test.each([...EVERYTHING_AT_ONCE, ...HARD_CASES])('meets the hybrid method on %s', (_, problem) =>
    expectAgreement(problem, method, {}),
  );

  test.each<Options>([
    { system: 'mixed-hybrid' },
    { scaling: 'chi', tau: 1e6 },
    { scaling: 'diagonal', correction: 'off' },
    { iteration: 'smoothed-cg' },
    ...['left', 'right'].flatMap((side): Options[] => [
      { iteration: 'gmres', side },
      { iteration: 'qmr', side },
      { iteration: 'bicg', side },
      { iteration: 'bicg', side, recurrence: 'two-sided' },
    ]),
  ])('%o meets it too', (options) => expectAgreement(EVERYTHING_AT_ONCE[3][1], method, options));

  test('a band far from 1 ends in a breakdown that says so, which GMRES escapes', async () => {
    const problem = EVERYTHING_AT_ONCE[0][1];
    const options = { scaling: 'diagonal', tau: 1e4, monitors: 'on' };
    const solution = await solveProblem(problem, { method, options });
    expect(solution.report.status).toBe('breakdown');
    expect(solution.report.notices.join()).toMatch(/1 lies outside the band/);
    expect(valueOf(solution, 'bandMax')).toBeLessThan(0.1);
    expect(valueOf(solution, 'peakResidual')).toBeGreaterThan(1e4);
    await expectAgreement(problem, method, { ...options, iteration: 'gmres' });
  });
});
