import type { LinearOperator } from './sparse.ts';
import { dot, norm } from './vector.ts';

/**
 * Preconditioned conjugate gradients (Hestenes and Stiefel), one step at a time: when to stop is
 * the caller's business. Allocates once, and can be started again on another right-hand side.
 */
export class ConjugateGradients {
  readonly solution: Float64Array;
  /** r, by recurrence. Write the right-hand side here before `start`. */
  readonly residual: Float64Array;
  /** z, the preconditioned residual: under a good preconditioner, nearly the error itself. */
  readonly preconditioned: Float64Array;
  /** ‖r‖₂, ‖z‖∞ and rᵀz of the current iterate. */
  residualNorm = 0;
  preconditionedMax = 0;
  energy = 0;
  /** Step length and direction weight of the last step. */
  alpha = 0;
  beta = 0;
  /** p, along which the next step goes. */
  readonly direction: Float64Array;
  private readonly operator: LinearOperator;
  private readonly preconditioner: LinearOperator;
  private readonly project?: (residual: Float64Array) => void;

  /** `project` takes each residual back to the range of a singular matrix. */
  constructor(
    operator: LinearOperator,
    preconditioner: LinearOperator,
    project?: (residual: Float64Array) => void,
  ) {
    this.project = project;
    this.operator = operator;
    this.preconditioner = preconditioner;
    this.solution = new Float64Array(operator.size);
    this.residual = new Float64Array(operator.size);
    this.preconditioned = new Float64Array(operator.size);
    this.direction = new Float64Array(operator.size);
  }

  /** Starts from x = 0. */
  start(): void {
    this.solution.fill(0);
    this.restart();
  }

  /** Keeps x, whose residual the caller has written, and forgets the directions. */
  restart(): void {
    this.residualNorm = norm(this.residual);
    this.precondition();
    this.direction.set(this.preconditioned);
  }

  /**
   * False, with nothing changed, if the matrix or the preconditioner proves not to be definite.
   * A step that takes ‖r‖₂ below `goal` is the last: it updates only x and r.
   */
  step(goal = 0): boolean {
    const { solution, residual, direction, preconditioned } = this;
    const previousEnergy = this.energy;
    // z is not needed again before it is recomputed, so it holds A p meanwhile.
    const alpha = previousEnergy / this.curvature(direction, preconditioned);
    if (!(previousEnergy > 0 && alpha > 0 && alpha < Infinity)) return false;
    this.alpha = alpha;
    this.residualNorm = advance(solution, residual, alpha, direction, preconditioned);
    if (this.residualNorm < goal) return true;
    this.precondition();
    this.beta = this.energy / previousEnergy;
    turn(direction, this.beta, preconditioned);
    return true;
  }

  private curvature(p: Float64Array, product: Float64Array): number {
    if (this.operator.applyAndDot) return this.operator.applyAndDot(p, product);
    this.operator.apply(p, product);
    return dot(p, product);
  }

  private precondition(): void {
    const { residual, preconditioned } = this;
    this.project?.(residual);
    this.preconditioner.apply(residual, preconditioned);
    let energy = 0;
    let largest = 0;
    for (let i = 0; i < residual.length; i++) {
      energy += residual[i] * preconditioned[i];
      const size = Math.abs(preconditioned[i]);
      if (size > largest) largest = size;
    }
    this.energy = energy;
    this.preconditionedMax = largest;
  }
}

/** x += α p and r -= α A p in one pass; returns ‖r‖₂. */
function advance(
  x: Float64Array,
  r: Float64Array,
  alpha: number,
  p: Float64Array,
  product: Float64Array,
): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    x[i] += alpha * p[i];
    const value = r[i] - alpha * product[i];
    r[i] = value;
    squares += value * value;
  }
  return Math.sqrt(squares);
}

/** p = z + β p */
function turn(p: Float64Array, beta: number, z: Float64Array): void {
  for (let i = 0; i < p.length; i++) p[i] = z[i] + beta * p[i];
}
