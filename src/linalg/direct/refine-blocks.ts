import { type LinearOperator, multiply, type SparseMatrix } from '../sparse.ts';
import { addScaled, maxAbs } from '../vector.ts';

const MAX_STEPS = 8;
const NEAR_ROUNDING = 1e-13;

export interface BlockSystem {
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
  /** The first row of each block of equations that share a unit. */
  readonly blocks: readonly number[];
}

/**
 * Iterative refinement from zero, with the factors of the matrix or of one near it. The history
 * holds the backward error of the worst block, before the first step and after each.
 */
export function refineBlocks(
  { matrix, load, blocks }: BlockSystem,
  factor: LinearOperator,
  maxSteps = MAX_STEPS,
): { x: Float64Array; history: number[] } {
  const sizes = { ...matrix, values: matrix.values.map(Math.abs) };
  const [x, step, terms] = [0, 1, 2].map(() => new Float64Array(load.length));
  const history: number[] = [];
  for (;;) {
    multiply(matrix, x, step);
    multiply(sizes, x.map(Math.abs), terms);
    for (let i = 0; i < load.length; i++) {
      step[i] = load[i] - step[i];
      terms[i] += Math.abs(load[i]);
    }
    const errors = blocks.map(
      (from, k) =>
        maxAbs(step.subarray(from, blocks[k + 1])) /
        (maxAbs(terms.subarray(from, blocks[k + 1])) || 1),
    );
    const steps = history.push(Math.max(...errors)) - 1;
    if (history[steps] <= NEAR_ROUNDING || steps >= Math.min(MAX_STEPS, maxSteps))
      return { x, history };
    factor.apply(step, step);
    addScaled(x, 1, step);
  }
}
