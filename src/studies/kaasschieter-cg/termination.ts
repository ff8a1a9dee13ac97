import { ConjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { SmallestEigenvalue } from '../../linalg/krylov/smallest-eigenvalue.ts';
import { type LinearSystem, systemOfNetwork } from '../../linalg/linear-system.ts';
import { solveLinear } from '../../linalg/solve-linear.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { TrueError } from '../../linalg/true-error.ts';
import { atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { fivePoint, loadFor } from './thesis.ts';

const { PI, cos, sqrt } = Math;
const BISECTION = 1e-10;
/** Below this relative error, the residual of the recurrence begins to leave the true one. */
const ROUND_OFF = 1e-11;
/** Not in the paper. */
const STOPS = [
  [1e-2, 39],
  [1e-4, 47],
  [1e-6, 55],
  [1e-8, 62],
];

/** After a step: the estimate μ, and ‖r‖ / ‖x - x_i‖, below which μ gives a true bound. */
interface Step {
  readonly i: number;
  readonly mu: number;
  readonly quotient: number;
}

function watchSteps(system: LinearSystem, x: Float64Array): Step[] {
  const cg = new ConjugateGradients(system.operator, { size: x.length, apply: (r, z) => z.set(r) });
  const truth = new TrueError(system, x);
  const eigenvalue = new SmallestEigenvalue(BISECTION);
  const steps: Step[] = [];
  cg.residual.set(loadFor(system, x));
  cg.start();
  while (cg.step() && truth.relative(cg.solution) > ROUND_OFF) {
    eigenvalue.update(cg.alpha, cg.beta);
    const quotient = cg.residualNorm / truth.absolute(cg.solution);
    steps.push({ i: steps.length + 1, mu: eigenvalue.value, quotient });
  }
  return steps;
}

const harmonic = (a: number, b: number): number => (2 * a * b) / (a + b);

function firstBelow(name: string, steps: Step[], limit: number, published: number): StudyRow {
  return near(name, steps.findIndex(({ mu }) => mu <= limit) + 1, published, 0, 'published');
}

function reliableFrom(name: string, steps: Step[], published: number): StudyRow {
  const from = steps.findLastIndex(({ mu, quotient }) => mu > quotient) + 2;
  return near(`${name}: μ ≤ ‖r‖/‖x - x_i‖ from step`, from, published, 0, 'published');
}

/** Theorem 9 for a cluster of k eigenvalues. Theorems 6 and 8 are k = 1 and k = 2. */
function clusterBound(
  name: string,
  steps: Step[],
  spectrum: ArrayLike<number>,
  k: number,
): StudyRow {
  const slack = spectrum[k - 1] ** 2 - spectrum[0] ** 2;
  const covered = steps.filter(({ mu }) => mu <= harmonic(spectrum[0], spectrum[k]));
  const worst = Math.max(...covered.map(({ mu, quotient }) => mu ** 2 / (slack + quotient ** 2)));
  return atMost(
    `${name}: largest μ² over its bound for a cluster of ${k}`,
    Math.abs(worst),
    1,
    'exact',
  );
}

function* curves(plot: string, steps: Step[]): Generator<StudyRow> {
  for (const { i, mu, quotient } of steps.filter((step) => step.i % 3 === 0 && step.i <= 36)) {
    yield plotted(shown(`${plot}: μ at step ${i}`, mu), plot, 'μ', i);
    yield plotted(shown(`${plot}: ‖r‖/‖x - x_i‖ at step ${i}`, quotient), plot, '‖r‖/‖x - x_i‖', i);
  }
}

export async function* terminationRows({ pacer }: StudyContext): AsyncGenerator<StudyRow> {
  const system = fivePoint(30, 'Dirichlet');
  const x = new Float64Array(system.size).fill(1);
  // The constant excites only the odd modes.
  const [mu1, mu2] = [1, 3].map((mode) => 2 * (2 - cos(PI / 31) - cos((mode * PI) / 31)));
  const steps = watchSteps(system, x);
  yield firstBelow('Laplacian: μ ≤ 2μ₁μ₂/(μ₁ + μ₂) first at step', steps, harmonic(mu1, mu2), 21);
  yield firstBelow('Laplacian: μ ≤ √(μ₁μ₂) first at step', steps, sqrt(mu1 * mu2), 19);
  yield reliableFrom('Laplacian', steps, 15);
  yield within('Laplacian: last μ', steps[steps.length - 1].mu, mu1, 1e-8, 'exact');
  yield clusterBound('Laplacian', steps, [mu1, mu2], 1);

  const truth = new TrueError(system, x);
  const rules = [
    ['error', 'relative'],
    ['absolute-error', 'absolute'],
    ['energy-error', 'energy'],
  ] as const;
  for (const [stop, measure] of rules) {
    for (const [tolerance, expected] of STOPS) {
      const options = { preconditioner: 'none', stop };
      const result = await solveLinear(system, loadFor(system, x), { options, tolerance, pacer });
      const name = `Laplacian, stop on ${stop} ${tolerance.toExponential()}`;
      if (stop === 'error')
        yield near(`${name}: steps`, result.iterations, expected, 1, 'recomputed');
      yield atMost(`${name}: true error`, truth[measure](result.solution), tolerance, 'exact');
    }
  }
  yield* curves('Laplacian', steps);
  await pacer.checkpoint();
  yield* closePairRows();
}

/** The paper starts from x₀ = A⁻¹1 with b = 0. Solving for x₀ from zero has the same errors. */
function* closePairRows(): Generator<StudyRow> {
  const even = Array.from({ length: 894 }, (_, k) => 0.2 + k / 893);
  const spectrum = Float64Array.of(0.034, 0.0341, 0.082, 0.127, 0.155, 0.19, ...even);
  const couplings = new SparseBuilder(spectrum.length).build();
  const system = systemOfNetwork({ couplings, grounding: spectrum });
  const steps = watchSteps(
    system,
    spectrum.map((mu) => 1 / mu),
  );
  const [mu1, , mu3] = spectrum;
  // Step 20 falls between 2μ₁μ₂/(μ₁ + μ₂) = 0.034049927 and the paper's rounding of it.
  yield firstBelow('Close pair: μ ≤ 0.0340499 first at step', steps, 0.0340499, 21);
  yield near('Close pair: μ at step 20', steps[19].mu, 0.0340499226, 1e-10, 'recomputed');
  yield firstBelow('Close pair: μ ≤ 2μ₁μ₃/(μ₁ + μ₃) first at step', steps, harmonic(mu1, mu3), 8);
  yield reliableFrom('Close pair', steps, 6);
  yield near('Close pair: μ to seven decimals at step 36', steps[35].mu, 0.034, 5e-8, 'published');
  for (const k of [1, 2, 3]) yield clusterBound('Close pair', steps, spectrum, k);
  yield* curves('Close pair', steps);
}
