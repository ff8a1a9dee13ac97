// Short recurrences for a symmetric matrix M and a symmetric preconditioner P, definite or not.
import type { LinearOperator } from '../sparse.ts';
import { addScaled, dot, norm } from '../vector.ts';

/** A Krylov method, a step at a time. */
export interface Recurrence {
  readonly solution: Float64Array;
  /** ‖b - M t‖₂ as the method has it, which is never recomputed. */
  readonly residualNorm: number;
  readonly bytes: number;
  /** Begins afresh at an iterate with this residual. */
  start(solution: Float64Array, residual: Float64Array): void;
  /** False at a breakdown. */
  step(): boolean;
}

/** What conjugate gradients and BiCG share. Their residual may rise without bound. */
export abstract class Conjugate implements Recurrence {
  readonly solution: Float64Array;
  readonly residual: Float64Array;
  /** P⁻¹r */
  readonly preconditioned: Float64Array;
  /** rᵀP⁻¹r, or its two-sided counterpart. */
  energy = 0;
  /** Step length and direction weight of the last step. */
  alpha = 0;
  beta = 0;
  protected readonly matrix: LinearOperator;
  protected readonly inverse: LinearOperator;
  protected readonly direction: Float64Array;
  protected readonly image: Float64Array;

  constructor(matrix: LinearOperator, inverse: LinearOperator) {
    this.matrix = matrix;
    this.inverse = inverse;
    this.solution = new Float64Array(matrix.size);
    this.residual = new Float64Array(matrix.size);
    this.preconditioned = new Float64Array(matrix.size);
    this.direction = new Float64Array(matrix.size);
    this.image = new Float64Array(matrix.size);
  }

  get residualNorm(): number {
    return norm(this.residual);
  }

  get bytes(): number {
    return 5 * this.solution.byteLength;
  }

  start(solution: Float64Array, residual: Float64Array): void {
    this.solution.set(solution);
    this.residual.set(residual);
    this.inverse.apply(residual, this.preconditioned);
    this.energy = dot(residual, this.preconditioned);
    this.direction.set(this.preconditioned);
  }

  abstract step(): boolean;

  /** Moves by α along a vector whose product with M is in `image`. */
  protected advance(alpha: number, along: Float64Array): boolean {
    if (alpha === 0 || !Number.isFinite(alpha)) return false;
    this.alpha = alpha;
    addScaled(this.solution, alpha, along);
    addScaled(this.residual, -alpha, this.image);
    return true;
  }

  protected renewEnergy(energy: number): void {
    this.beta = energy / this.energy;
    this.energy = energy;
  }

  /** p = z + β p */
  protected turn(p: Float64Array, z: Float64Array): void {
    const { beta } = this;
    for (let i = 0; i < p.length; i++) p[i] = z[i] + beta * p[i];
  }
}

/** Conjugate gradients that asks for no signs (Rozložník and Simoncini, Figure 7.1, right). */
export class IndefiniteCg extends Conjugate {
  step(): boolean {
    const { direction, image, residual, preconditioned } = this;
    this.matrix.apply(direction, image);
    const curvature = dot(direction, image);
    if (curvature === 0) return this.sidestep();
    if (!this.advance(this.energy / curvature, direction)) return false;
    this.inverse.apply(residual, preconditioned);
    this.renewEnergy(dot(residual, preconditioned));
    this.turn(direction, preconditioned);
    return true;
  }

  /**
   * A saddle point has no curvature along [0; y], which is where a load [0; g] points. The way out
   * is the step along P⁻¹M p that leaves the least residual, and a fresh start.
   */
  private sidestep(): boolean {
    const { direction, image, residual } = this;
    this.inverse.apply(image, direction);
    this.matrix.apply(direction, image);
    if (!this.advance(dot(residual, image) / dot(image, image), direction)) return false;
    this.start(this.solution, residual);
    return true;
  }
}

/**
 * BiCG on M P⁻¹ with the shadow residual P⁻¹r₀, or on P⁻¹M with r₀ (their section 7). The
 * simplified form takes the shadow from the residual itself, and so needs no transposed product.
 */
export class BiCg extends Conjugate {
  private readonly twoSided: boolean;
  private readonly left: boolean;
  /** The residual of the preconditioned system, and what its shadow is in exact arithmetic. */
  private readonly own: Float64Array;
  private readonly mirror: Float64Array;
  private readonly shadow: Float64Array;
  private readonly shadowDirection: Float64Array;
  private readonly work: Float64Array;

  constructor(matrix: LinearOperator, inverse: LinearOperator, left: boolean, twoSided: boolean) {
    super(matrix, inverse);
    this.left = left;
    this.twoSided = twoSided;
    this.own = left ? this.preconditioned : this.residual;
    this.mirror = left ? this.residual : this.preconditioned;
    this.shadow = twoSided ? new Float64Array(matrix.size) : this.mirror;
    this.shadowDirection = new Float64Array(matrix.size);
    this.work = new Float64Array(matrix.size);
  }

  override get bytes(): number {
    return (this.twoSided ? 8 : 7) * this.solution.byteLength;
  }

  override start(solution: Float64Array, residual: Float64Array): void {
    super.start(solution, residual);
    this.direction.set(this.own);
    this.shadow.set(this.mirror);
    this.shadowDirection.set(this.mirror);
  }

  step(): boolean {
    const { matrix, inverse, left, direction, image, work, shadow, shadowDirection } = this;
    if (left) {
      matrix.apply(direction, image);
      inverse.apply(image, work);
      if (!this.advance(this.energy / dot(shadowDirection, work), direction)) return false;
      addScaled(this.preconditioned, -this.alpha, work);
    } else {
      inverse.apply(direction, work);
      matrix.apply(work, image);
      if (!this.advance(this.energy / dot(shadowDirection, image), work)) return false;
      inverse.apply(this.residual, this.preconditioned);
    }
    if (this.twoSided) {
      (left ? inverse : matrix).apply(shadowDirection, work);
      (left ? matrix : inverse).apply(work, image);
      addScaled(shadow, -this.alpha, image);
    }
    this.renewEnergy(dot(shadow, this.own));
    this.turn(direction, this.own);
    this.turn(shadowDirection, shadow);
    return true;
  }
}

/**
 * Residual smoothing: each iterate is a mean of the last one and the inner method's. The minimal
 * weight turns conjugate gradients into MINRES, and the quasi-minimal one turns BiCG into QMR.
 */
export class Smoothed implements Recurrence {
  readonly solution: Float64Array;
  residualNorm = 0;
  private readonly residual: Float64Array;
  private readonly inner: Conjugate;
  private readonly rule: 'minimal' | 'quasi-minimal';
  /** The sum of 1/‖r‖² over the inner iterates. */
  private weights = 0;

  constructor(inner: Conjugate, rule: 'minimal' | 'quasi-minimal') {
    this.inner = inner;
    this.rule = rule;
    this.solution = inner.solution.slice();
    this.residual = inner.solution.slice();
  }

  get bytes(): number {
    return this.inner.bytes + 2 * this.solution.byteLength;
  }

  start(solution: Float64Array, residual: Float64Array): void {
    this.inner.start(solution, residual);
    this.solution.set(solution);
    this.residual.set(residual);
    this.residualNorm = norm(residual);
    this.weights = this.residualNorm ** -2;
  }

  step(): boolean {
    const { inner, solution, residual } = this;
    if (!inner.step()) return false;
    const share = this.rule === 'minimal' ? this.minimalShare() : this.quasiMinimalShare();
    if (!Number.isFinite(share)) return false;
    for (let i = 0; i < solution.length; i++) {
      solution[i] += share * (inner.solution[i] - solution[i]);
      residual[i] += share * (inner.residual[i] - residual[i]);
    }
    this.residualNorm = norm(residual);
    return true;
  }

  private minimalShare(): number {
    const { residual, inner } = this;
    let along = 0;
    let squares = 0;
    for (let i = 0; i < residual.length; i++) {
      const gap = inner.residual[i] - residual[i];
      along -= residual[i] * gap;
      squares += gap * gap;
    }
    return squares === 0 ? 0 : along / squares;
  }

  private quasiMinimalShare(): number {
    const weight = this.inner.residualNorm ** -2;
    this.weights += weight;
    return weight === Infinity ? 1 : weight / this.weights;
  }
}
