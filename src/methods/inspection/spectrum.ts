import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../../core/errors.ts';
import type { Pacer } from '../../core/pacer.ts';
import { spectralRadius } from '../../linalg/condition.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import type { OpenSystem } from './systems.ts';

/** Up to this many unknowns, every eigenvalue is computed. */
const DENSE_LIMIT = 400;
/** Below this share of the largest, a dense eigenvalue has fewer than three digits. */
const DENSE_FLOOR = 1e-12;

export interface Spectrum {
  readonly size: number;
  /** All the eigenvalues, rising. Without them, the two extremes are Lanczos estimates. */
  readonly eigenvalues?: Float64Array;
  /** The least and the greatest |λ|. */
  readonly smallest: number;
  readonly largest: number;
}

/** Of the matrix A, or if `scaled` of W⁻¹A with the system's weights. */
export async function spectrumOf(
  system: OpenSystem,
  pacer: Pacer,
  { scaled = false, denseLimit = DENSE_LIMIT } = {},
): Promise<Spectrum> {
  const { size } = system.operator;
  if (size === 0)
    throw new InputError('this system has no unknowns: every face has its pressure given.');
  const weights = scaled ? system.weights() : new Float64Array(size).fill(1);
  const operator = flanked(system.operator, weights, -0.5);
  if (size <= denseLimit) {
    const eigenvalues = denseEigenvalues(operator);
    const sizes = eigenvalues.map(Math.abs);
    const [smallest, largest] = [Math.min(...sizes), Math.max(...sizes)];
    if (smallest > DENSE_FLOOR * largest) return { size, eigenvalues, smallest, largest };
  }
  const largest = spectralRadius(operator);
  const inverse = flanked(await system.inverse(pacer), weights, 0.5);
  return { size, smallest: 1 / spectralRadius(inverse), largest };
}

/** Wᵉ A Wᵉ. */
function flanked(
  operator: LinearOperator,
  weights: Float64Array,
  exponent: number,
): LinearOperator {
  const scales = weights.map((weight) => weight ** exponent);
  const work = new Float64Array(operator.size);
  return {
    size: operator.size,
    apply(x, out) {
      for (let i = 0; i < work.length; i++) work[i] = scales[i] * x[i];
      operator.apply(work, out);
      for (let i = 0; i < work.length; i++) out[i] *= scales[i];
    },
  };
}

function denseEigenvalues(operator: LinearOperator): Float64Array {
  const { size } = operator;
  const matrix = new Matrix(size, size);
  const [unit, column] = [new Float64Array(size), new Float64Array(size)];
  for (let j = 0; j < size; j++) {
    unit.fill(0)[j] = 1;
    operator.apply(unit, column);
    for (let i = j; i < size; i++) matrix.set(i, j, column[i]).set(j, i, column[i]);
  }
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return Float64Array.from(realEigenvalues).sort();
}
