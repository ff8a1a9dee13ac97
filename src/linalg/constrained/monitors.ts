// What Rozložník and Simoncini watch in their sections 8 to 10, on a system with P = [I B; Bᵀ 0].
import type { OptionValues } from '../../core/options.ts';
import type { Pacer } from '../../core/pacer.ts';
import { spectralRadius } from '../condition.ts';
import { factorisePaced } from '../direct/factorise.ts';
import type { LinearSystem } from '../linear-system.ts';
import type { LinearOperator } from '../sparse.ts';
import { addScaled, dot, norm, trueResidual } from '../vector.ts';
import { blocksOf, gram, halves, operatorOf } from './blocks.ts';
import { ConstraintRepairs, type RecurrenceId, RECURRENCES } from './iterate.ts';
import { constraintInverse } from './preconditioners.ts';
import { Conjugate, type Recurrence } from './recurrences.ts';
import { band, definiteSpectrum, type Interval, leadingBlock } from './spectra.ts';

/** One iterate t = [x; y]. Nothing is relative. A bound is named after what it bounds. */
export interface Reading {
  readonly iterate: Float64Array;
  /** ‖b - M t‖, by recurrence, and after the correction (8.5). */
  readonly residual: number;
  readonly recursive: number;
  readonly corrected: number;
  /** Whether rᵀP⁻¹r, a square in exact arithmetic, has been rounded to zero or below. */
  readonly lost: boolean;
  /** Between the true residual and the recursive one (10.1). Only its length is known for some methods. */
  readonly gap: number;
  readonly gapBound: number;
  /** ‖Π e‖ for the error e of x, which is how far x has left the constraints. */
  readonly drift: number;
  /** ‖(I - Π)(f - A x - B y)‖ */
  readonly projected: number;
  /** ‖e‖ in the norm of A, with the bounds (10.3), and (8.2) for conjugate gradients. */
  readonly error: number;
  readonly errorBound: number;
  readonly rateBound: number;
  /** Of y, with the bound (10.8). */
  readonly pressureError: number;
  readonly pressureBound: number;
}

export interface Observation {
  readonly band: Interval;
  readonly readings: readonly Reading[];
  /** α and β of each step, if the method has them. They define its residual polynomial. */
  readonly coefficients: readonly (readonly [number, number])[];
}

export interface WatchSetting {
  /** `iteration` and that record's own. */
  readonly options: OptionValues;
  /** It goes on for so many steps, converged or not, unless it breaks down. */
  readonly steps: number;
  /** Rounds every product, solve and iterate to single precision. Sums stay in double. */
  readonly single?: boolean;
}

export type Observe = (load: Float64Array, setting: WatchSetting) => Promise<Observation>;

/** Factors what the monitors need, which is a direct solve and more. */
export async function observer(system: LinearSystem, pacer: Pacer): Promise<Observe> {
  const { a, b } = blocksOf(system);
  const { operator, size, matrix } = system;
  const primal = a.rowCount;
  const exact = await factorisePaced(matrix, pacer, { kind: 'indefinite' });
  const gramInverse = await factorisePaced(gram(b), pacer);
  const inverse = constraintInverse(b, new Float64Array(primal).fill(1), gramInverse);
  const repairs = new ConstraintRepairs(operator, inverse, primal);
  const projector = leadingBlock(inverse, primal);
  const [low, high] = band(system, exact, inverse);
  const rate = (Math.sqrt(high / low) - 1) / (Math.sqrt(high / low) + 1);
  const [leastRoot, greatestRoot] = (await definiteSpectrum(a, pacer)).map(Math.sqrt);
  const leastSingular = spectralRadius(gramInverse) ** -0.5;
  const matrixNorm = spectralRadius(operator);
  let widestRow = 0;
  for (let i = 0; i < size; i++) {
    widestRow = Math.max(widestRow, matrix.rowStart[i + 1] - matrix.rowStart[i]);
  }

  return async (load, { options, steps, single }) => {
    const [r, e, work] = [load.slice(), load.slice(), new Float64Array(primal)];
    const answer = exact.solve(load);
    trueResidual(operator, load, answer, r);
    addScaled(answer, 1, exact.solve(r));
    const [m, p] = [operator, inverse].map((one) => (single ? inSingle(one) : one));
    const method: Recurrence = RECURRENCES[options.iteration as RecurrenceId](m, p, options);
    const conjugate = method instanceof Conjugate ? method : undefined;
    const readings: Reading[] = [];
    const coefficients: [number, number][] = [];
    const unit = (single ? 2 ** -23 : Number.EPSILON) * matrixNorm;
    let worstError = 0;

    function read(k: number): Reading {
      const iterate = method.solution.slice();
      for (let i = 0; i < size; i++) e[i] = answer[i] - iterate[i];
      worstError = Math.max(worstError, norm(e));
      const [ex, ey] = halves(e, primal);
      operatorOf(a).apply(ex, work);
      const error = Math.sqrt(dot(ex, work));
      projector.apply(ex, work);
      addScaled(work, -1, ex);
      const drift = norm(work);
      const pressureError = norm(ey);

      trueResidual(operator, load, iterate, r);
      const [residual, recursive] = [norm(r), method.residualNorm];
      const s = r.subarray(0, primal);
      projector.apply(s, work);
      const mended = iterate.slice();
      repairs.correct(mended, r);
      trueResidual(operator, load, mended, e);
      const parted = conjugate && r.map((value, i) => value - conjugate.residual[i]);
      const growth = 6 + 2 * widestRow * Math.sqrt(size);
      return {
        iterate,
        residual,
        recursive,
        corrected: norm(e),
        lost: conjugate !== undefined && conjugate.energy <= 0,
        gap: parted ? norm(parted) : Math.abs(residual - recursive),
        gapBound: unit * k * (norm(answer) + growth * worstError),
        drift,
        projected: norm(work),
        error,
        errorBound: greatestRoot * drift + norm(work) / leastRoot,
        rateBound: 2 * rate ** k * (readings[0]?.error ?? error),
        pressureError,
        pressureBound: (norm(s) + greatestRoot * error) / leastSingular,
      };
    }

    const start = new Float64Array(size);
    repairs.makeFeasible(start, load);
    trueResidual(operator, load, start, r);
    method.start(start, r);
    readings.push(read(0));
    while (readings.length <= steps && method.step() && Number.isFinite(method.residualNorm)) {
      if (conjugate) coefficients.push([conjugate.alpha, conjugate.beta]);
      if (single) for (const v of [method.solution, conjugate?.residual]) if (v) round(v);
      readings.push(read(readings.length));
      await pacer.checkpoint();
    }
    return { band: [low, high], readings, coefficients };
  };
}

/** The polynomial φ with φ(0) = 1 that these steps of conjugate gradients apply to the residual. */
export function residualPolynomial(coefficients: Observation['coefficients'], at: number): number {
  let [residual, direction] = [1, 1];
  for (const [alpha, beta] of coefficients) {
    residual -= alpha * at * direction;
    direction = residual + beta * direction;
  }
  return residual;
}

function round(vector: Float64Array): void {
  for (let i = 0; i < vector.length; i++) vector[i] = Math.fround(vector[i]);
}

function inSingle(operator: LinearOperator): LinearOperator {
  return {
    size: operator.size,
    apply(x, out) {
      operator.apply(x, out);
      round(out);
    },
  };
}
