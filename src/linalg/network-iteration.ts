import { ConjugateGradients } from './conjugate-gradients.ts';
import { applyNetwork, type NetworkMatrix } from './network.ts';
import type { ReducedPreconditioner, Reduction } from './reduction.ts';
import type { LinearOperator } from './sparse.ts';
import { norm } from './vector.ts';

/** What refinement needs of `ConjugateGradients`, which documents it. */
export interface NetworkIteration extends Pick<
  ConjugateGradients,
  'solution' | 'residual' | 'residualNorm' | 'preconditionedMax' | 'start' | 'step'
> {
  /** If present, `solution` follows the steps only when this is called. */
  catchUp?(): void;
}

/** Conjugate gradients, on the reduced system where the preconditioner has one for this matrix. */
export function networkIteration(
  matrix: NetworkMatrix,
  preconditioner: LinearOperator | ReducedPreconditioner,
): NetworkIteration {
  if ('reduction' in preconditioner && preconditioner.reduction.original === matrix) {
    const { reduction, inner } = preconditioner;
    return new ReducedIteration(reduction, networkIteration(reduction.matrix, inner));
  }
  const apply = (x: Float64Array, out: Float64Array): number => applyNetwork(matrix, x, out);
  const { size } = preconditioner;
  return new ConjugateGradients({ size, apply, applyAndDot: apply }, preconditioner);
}

/** The eliminated rows hold exactly after any step, so the reduced residual is the whole one. */
class ReducedIteration implements NetworkIteration {
  readonly solution: Float64Array;
  /** Stays as it was at `start`. */
  readonly residual: Float64Array;
  residualNorm = 0;
  preconditionedMax = 0;
  private readonly reduction: Reduction;
  private readonly inner: NetworkIteration;

  constructor(reduction: Reduction, inner: NetworkIteration) {
    this.reduction = reduction;
    this.inner = inner;
    this.solution = new Float64Array(reduction.original.grounding.length);
    this.residual = new Float64Array(this.solution.length);
  }

  start(): void {
    const { inner, residual } = this;
    this.solution.fill(0);
    this.residualNorm = norm(residual);
    const ownMove = this.reduction.restrict(residual, inner.residual);
    inner.start();
    this.preconditionedMax = inner.preconditionedMax + ownMove;
  }

  step(goal?: number): boolean {
    const { inner } = this;
    if (inner.residualNorm !== 0 && !inner.step(goal)) return false;
    this.residualNorm = inner.residualNorm;
    this.preconditionedMax = inner.preconditionedMax;
    return true;
  }

  catchUp(): void {
    this.inner.catchUp?.();
    this.reduction.extend(this.residual, this.inner.solution, this.solution);
  }
}
