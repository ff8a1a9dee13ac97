// Sections 7.1 to 7.3 of the paper, which publishes figures only.
import { fittedSlope } from '../../core/slope.ts';
import { scatteringByDirection } from '../../methods/helmholtz/directions.ts';
import { multiscaleWave } from '../../methods/helmholtz/multiscale.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import {
  circularWave,
  EVERY_CELL,
  halfSquare,
  openSquare,
  planeWave,
  projectedFlux,
  relativeErrors,
} from './open-square.ts';

const { PI } = Math;
const FAMILIES = ['polynomial', 'oscillating'] as const;

/** The H1 error of MHM on a circular wave, and its ratio to that of the projected flux. */
async function pollutionAt(
  degree: number,
  omega: number,
  n: number,
  { pacer }: StudyContext,
): Promise<{ error: number; ratio: number }> {
  const exact = circularWave(omega, [1.5, 0.5]);
  const spaces = { macroCells: EVERY_CELL, degree, localDegree: degree + 2 };
  const solution = await multiscaleWave(halfSquare(n, omega, exact), spaces, { pacer, workers: 0 });
  const error = relativeErrors(solution, exact).h1;
  return { error, ratio: error / relativeErrors(projectedFlux(solution, exact), exact).h1 };
}

export async function* pollution(context: StudyContext): AsyncIterable<StudyRow> {
  const cases = [
    [0, 20, 6.241e-1, 2.173e-1],
    [1, 30, 1.139e-1, 1.39e-2],
  ];
  for (const [degree, waves, ...table] of cases) {
    const name = `Circular wave, ℓ = ${degree}, ω = ${waves}π`;
    const runs = [];
    for (const [k, n] of (context.full ? [32, 64] : [32]).entries()) {
      runs.push(await pollutionAt(degree, waves * PI, n, context));
      yield within(`${name}, n = ${n}: H1 error`, runs[k].error, table[k], 0.02, 'recomputed');
    }
    if (!context.full) return;
    const order = Math.log2(runs[0].error / runs[1].error);
    yield atLeast(`${name}: order in H1, less 0.2`, order, degree + 0.8, 'published');
    const slower = await pollutionAt(degree, (waves * PI) / 2, 32, context);
    const quantity = `${name}: error over the projected flux’s, against that at half of ω and equal ω H`;
    yield atLeast(quantity, runs[1].ratio, slower.ratio, 'published');
  }
  yield* criticalSizes(context);
}

/**
 * H* of (7.3), below which the error stays under three times the projected flux's. Each frequency
 * has a mesh on either side of it. At ℓ = 0 a fourfold range would need about 10⁶ macro cells.
 */
async function* criticalSizes(context: StudyContext): AsyncIterable<StudyRow> {
  const multiple = 3;
  const name = 'Circular wave, ℓ = 1';
  const cases = [
    [40, 32, 34],
    [80, 84, 88],
    [160, 212, 216],
  ];
  const sizes: number[] = [];
  for (const [waves, ...counts] of cases) {
    const ratios: number[] = [];
    for (const [k, n] of counts.entries()) {
      ratios.push((await pollutionAt(1, waves * PI, n, context)).ratio);
      const quantity = `${name}, ω = ${waves}π, n = ${n}: error over the projected flux’s`;
      yield (k === 0 ? atLeast : atMost)(quantity, ratios[k], multiple, 'published');
    }
    const count = counts[1] * (multiple / ratios[1]) ** fittedSlope(ratios, counts);
    sizes.push(1 / count);
    yield shown(`${name}: 1 / H* at ω = ${waves}π`, count);
  }
  const exponent = fittedSlope(
    cases.map(([waves]) => waves),
    sizes,
  );
  yield near(`${name}: exponent of H*`, exponent, -1.5, 0.35, 'published');
}

interface Sweep {
  readonly degree: number;
  readonly waves: number;
  readonly n: number;
  /** Each macro cell has 2^refinement sub-squares along a side. */
  readonly refinement: number;
}

function errorByDirection(
  { degree, waves, n, refinement }: Sweep,
  family: (typeof FAMILIES)[number],
  { pacer }: StudyContext,
): Promise<(degrees: number) => Promise<number>> {
  const spaces = { macroCells: EVERY_CELL, degree, localDegree: degree + 2, refinement };
  return scatteringByDirection(
    openSquare(n, waves * PI).problem,
    { ...spaces, oscillating: family === 'oscillating' },
    { pacer, workers: 0 },
  );
}

export async function* directions(context: StudyContext): AsyncIterable<StudyRow> {
  const { full } = context;
  const [second, fourth] = [
    { degree: 2, waves: 20, n: 11, refinement: 3 },
    { degree: 4, waves: 40, n: 21, refinement: 2 },
  ];
  const tables = [
    [second, 'oscillating', { 0: 2.96e-6, 22.5: 5.69e-2, 45: 7.4e-7 }],
    [second, 'polynomial', { 0: 2.96e-6, 22.5: 6.69e-2, 45: 1.363e-1 }],
    [fourth, 'polynomial', { 30: 1.79e-3 }],
    [fourth, 'oscillating', { 0: 0, 30: 1.4e-7, 60: 0 }],
  ] as const;
  for (const [sweep, family, table] of tables.slice(0, full ? 4 : 1)) {
    const errorAt = await errorByDirection(sweep, family, context);
    for (const [angle, expected] of Object.entries(table)) {
      const quantity = `Plane wave at ${angle}°, ℓ = ${sweep.degree}, ${family}: L2 error`;
      const error = await errorAt(Number(angle));
      if (expected < 1e-5) yield atMost(`${quantity} of an exact direction`, error, 1e-5, 'exact');
      if (expected > 0) yield within(quantity, error, expected, 0.02, 'recomputed');
    }
  }
  const steps = full ? 255 : 8;
  for (const family of FAMILIES) {
    const errorAt = await errorByDirection({ ...second, refinement: 1 }, family, context);
    const name = `Sweep on 2 × 2 sub-squares, ${family}`;
    const errors: number[] = [];
    for (let k = 0; k <= steps; k++) {
      const angle = (90 * k) / steps;
      errors.push(await errorAt(angle));
      const row = shown(`${name}: L2 error at ${Number(angle.toFixed(1))}°`, errors[k]);
      if (!full || k % 5 === 0) yield plotted(row, 'directions', family, angle);
    }
    const asymmetry = Math.max(...errors.map((own, k) => Math.abs(own / errors[steps - k] - 1)));
    yield atMost(`${name}: asymmetry about 45°`, asymmetry, 1e-6, 'exact');
  }
}

export async function* convergence({ full, pacer }: StudyContext): AsyncIterable<StudyRow> {
  const exact = planeWave(10 * PI, PI / 13);
  const cases = [
    [2, 'polynomial', { l2: [4.593e-4, 2.043e-5], h1: [3.058e-3, 2.782e-4] }],
    [2, 'oscillating', { l2: [4.043e-4, 1.276e-5], h1: [2.561e-3, 1.654e-4] }],
    [3, 'polynomial', { l2: [3.35e-5, 6.805e-7], h1: [2.903e-4, 1.408e-5] }],
    [3, 'oscillating', { l2: [3.12e-5, 5.359e-7], h1: [2.494e-4, 9.476e-6] }],
  ] as const;
  for (const [degree, family, table] of cases.slice(0, full ? 4 : 2)) {
    const name = `ℓ = ${degree}, ${family}`;
    const oscillating = family === 'oscillating';
    const spaces = { macroCells: EVERY_CELL, degree, localDegree: degree + 2, oscillating };
    const errors = [];
    for (const n of [16, 32]) {
      const medium = openSquare(n, 10 * PI, exact);
      errors.push(
        relativeErrors(await multiscaleWave(medium, spaces, { pacer, workers: 0 }), exact),
      );
    }
    for (const norm of ['l2', 'h1'] as const) {
      const label = norm.toUpperCase();
      for (const [k, n] of [16, 32].entries()) {
        const quantity = `${name}, n = ${n}: ${label} error`;
        const row = within(quantity, errors[k][norm], table[norm][k], 0.02, 'recomputed');
        yield plotted(row, 'convergence', `${name}, ${label}`, n);
      }
      const order = Math.log2(errors[0][norm] / errors[1][norm]);
      const published = degree + (norm === 'l2' ? 2 : 1);
      yield atLeast(`${name}: order in ${label}, less 0.2`, order, published - 0.2, 'published');
    }
  }
}
