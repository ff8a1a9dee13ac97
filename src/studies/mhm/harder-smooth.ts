import { l2Errors } from '../../analysis/errors.ts';
import { fittedSlope } from '../../core/slope.ts';
import { near, plotted, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { cellDistance } from './measures.ts';
import { COSINES, solveBy, TAU, triangles } from './problems.ts';

/** L2 errors of the pressure and of the velocity at n = 8 and 16, by degree. */
const REFERENCE = [
  { pressure: [3.02e-2, 7.722e-3], velocity: [1.277, 6.472e-1] },
  { pressure: [3.12e-3, 3.832e-4], velocity: [1.937e-1, 4.903e-2] },
  { pressure: [3.045e-4, 1.88e-5], velocity: [2.258e-2, 2.845e-3] },
  { pressure: [2.272e-5, 7.317e-7], velocity: [2.04e-3, 1.291e-4] },
];

/** Section 5.1: one element in each macro cell, with k = ℓ + 1. */
export async function* smoothRows(context: StudyContext): AsyncIterable<StudyRow> {
  const { exact } = COSINES;
  const problems = [8, 16, 32].map((n) => ({ n, problem: COSINES.on(triangles(n)) }));
  for (const [degree, reference] of REFERENCE.entries()) {
    const runs = [];
    const sizes = problems.slice(0, context.full || degree === 0 ? 3 : 2);
    for (const [k, { n, problem }] of sizes.entries()) {
      const { mesh } = problem;
      const solution = await solveBy(
        problem,
        'primal-hybrid',
        { degree, localDegree: degree + 1 },
        context,
      );
      const errors = l2Errors(mesh, solution, exact);
      const means = problem.sources.map(
        (total, cell) => total / mesh.cellVolumes[cell] / (2 * TAU ** 2),
      );
      runs.push({
        n,
        root: Math.sqrt(solution.report.unknowns),
        ...errors,
        coarse: l2Errors(mesh, { ...solution, interior: undefined }, exact).pressure,
        mean: cellDistance(mesh, solution.pressure, means),
      });
      for (const field of k < 2 ? (['pressure', 'velocity'] as const) : []) {
        const label = `smooth, ℓ = ${degree}, n = ${n}: ${field} error`;
        const row = within(label, errors[field], reference[field][k], 0.01, 'recomputed');
        yield plotted(row, field, `ℓ = ${degree}`, n);
      }
    }

    const last = runs.slice(-2);
    const rates = [
      ['pressure', 'pressure', degree + 2],
      ['velocity', 'velocity', degree + 1],
      ['p₀', 'coarse', 1],
      ...(degree === 0 ? ([['p₀ against the cell means', 'mean', 2]] as const) : []),
    ] as const;
    for (const [name, key, expected] of rates) {
      for (const size of degree === 2 ? (['n', 'root'] as const) : (['n'] as const)) {
        const slope = fittedSlope(
          last.map((run) => run[size]),
          last.map((run) => run[key]),
        );
        const against = size === 'root' ? ', against √unknowns' : '';
        yield near(
          `smooth, ℓ = ${degree}: rate of ${name}${against}`,
          -slope,
          expected,
          0.15,
          'published',
        );
      }
    }
  }

  const [, { problem }] = problems;
  const solution = await solveBy(problem, 'primal-hybrid', { degree: 0, localDegree: 2 }, context);
  const { pressure, velocity } = l2Errors(problem.mesh, solution, exact);
  yield within(
    'smooth, ℓ = 0, k = 2, n = 16: pressure error',
    pressure,
    9.013e-3,
    0.01,
    'recomputed',
  );
  yield within(
    'smooth, ℓ = 0, k = 2, n = 16: velocity error',
    velocity,
    5.02e-1,
    0.01,
    'recomputed',
  );
}
