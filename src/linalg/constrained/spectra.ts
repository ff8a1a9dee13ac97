import type { Pacer } from '../../core/pacer.ts';
import { extremeEigenvalues, spectralRadius } from '../condition.ts';
import { factorisePaced } from '../direct/factorise.ts';
import { type LinearSystem, systemOfNetwork } from '../linear-system.ts';
import type { LinearOperator, SparseMatrix } from '../sparse.ts';
import { blocksOf, gram, operatorOf } from './blocks.ts';

/** The least and the greatest, each estimated from within by Lanczos's method. */
export type Interval = readonly [number, number];

/** The lower end of a spectrum is found as the upper end of the inverse's. */
function ends(operator: LinearOperator, inverse: LinearOperator): Interval {
  return [1 / spectralRadius(inverse), spectralRadius(operator)];
}

export async function definiteSpectrum(a: SparseMatrix, pacer: Pacer): Promise<Interval> {
  return ends(operatorOf(a), await factorisePaced(a, pacer));
}

export async function singularValues(b: SparseMatrix, pacer: Pacer): Promise<Interval> {
  const squared = gram(b);
  const [low, high] = ends(systemOfNetwork(squared).operator, await factorisePaced(squared, pacer));
  return [Math.sqrt(low), Math.sqrt(high)];
}

/** The two intervals of an indefinite spectrum. */
export function indefiniteSpectrum(
  operator: LinearOperator,
  inverse: LinearOperator,
): { negative: Interval; positive: Interval } {
  const [lowest, highest] = extremeEigenvalues(operator);
  const [below, above] = extremeEigenvalues(inverse);
  return { negative: [lowest, 1 / below], positive: [1 / above, highest] };
}

/** x ↦ the first half of `operator` [x; 0]. */
export function leadingBlock(operator: LinearOperator, size: number): LinearOperator {
  const [given, image] = [new Float64Array(operator.size), new Float64Array(operator.size)];
  return {
    size,
    apply(x, out) {
      given.set(x);
      operator.apply(given, image);
      out.set(image.subarray(0, size));
    },
  };
}

/**
 * [α, β], the spectrum of A on the null space of Bᵀ: with 1, the eigenvalues of M P⁻¹ (Rozložník and
 * Simoncini, Proposition 2.1). The leading block of P⁻¹ is I - Π, and that of M⁻¹ is Z (ZᵀA Z)⁻¹Zᵀ.
 */
export function band(
  system: LinearSystem,
  exactInverse: LinearOperator,
  constraintInverse: LinearOperator,
): Interval {
  const a = operatorOf(blocksOf(system).a);
  if (2 * a.size === system.size) return [1, 1];
  const projector = leadingBlock(constraintInverse, a.size);
  const work = new Float64Array(a.size);
  function apply(x: Float64Array, out: Float64Array): void {
    projector.apply(x, out);
    a.apply(out, work);
    projector.apply(work, out);
  }
  return ends({ size: a.size, apply }, leadingBlock(exactInverse, a.size));
}
