import { seededRandom } from '../core/random.ts';
import { LanczosProcess } from './lanczos-process.ts';
import type { LinearOperator } from './sparse.ts';

/** Takes the outermost eigenvalue to about a part in a thousand, however close its neighbours. */
const LANCZOS_STEPS = 60;
const BISECTIONS = 52;

/** The 2-norm condition number of a symmetric matrix of any sign, estimated from below. */
export function conditionNumber(matrix: LinearOperator, inverse: LinearOperator): number {
  return spectralRadius(matrix) * spectralRadius(inverse);
}

/** The largest |eigenvalue| of a symmetric operator, by Lanczos's method. */
export function spectralRadius(operator: LinearOperator): number {
  const [lowest, highest] = extremeEigenvalues(operator);
  return Math.max(-lowest, highest);
}

/** The lowest and the highest eigenvalue of a symmetric operator, estimated from within. */
export function extremeEigenvalues(
  operator: LinearOperator,
  steps = Math.min(LANCZOS_STEPS, operator.size),
): [number, number] {
  const random = seededRandom(1);
  const start = new Float64Array(operator.size).map(() => random.normal());
  const lanczos = new LanczosProcess(operator, start);
  const alphas: number[] = [];
  const betas = [0];
  while (alphas.length < steps) {
    lanczos.step();
    const { alpha, beta } = lanczos;
    alphas.push(alpha);
    betas.push(beta);
    if (beta === 0) break;
  }
  return tridiagonalExtremes(alphas, betas);
}

/** The same of a symmetric tridiagonal matrix. `betas[k]` joins row k to the one before it. */
export function tridiagonalExtremes(alphas: number[], betas: number[]): [number, number] {
  const high = alphas.reduce(
    (most, a, k) => Math.max(most, Math.abs(a) + betas[k] + betas[k + 1]),
    0,
  );

  /** Sturm's count of the eigenvalues below `shift`. */
  function countBelow(shift: number): number {
    let count = 0;
    for (let k = 0, pivot = 1; k < alphas.length; k++) {
      pivot = alphas[k] - shift - betas[k] * (betas[k] / pivot) || Number.MIN_VALUE;
      if (pivot < 0) count++;
    }
    return count;
  }
  /** The least shift that has `count` eigenvalues below it. */
  function bisect(count: number): number {
    let [from, to] = [-high, high];
    for (let round = 0; round < BISECTIONS; round++) {
      const middle = (from + to) / 2;
      if (countBelow(middle) >= count) to = middle;
      else from = middle;
    }
    return to;
  }
  return [bisect(1), bisect(alphas.length)];
}
