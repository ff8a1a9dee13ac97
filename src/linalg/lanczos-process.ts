import type { LinearOperator } from './sparse.ts';
import { addScaled, dot, norm } from './vector.ts';

/** The three-term recurrence of a symmetric operator, with no reorthogonalisation. */
export class LanczosProcess {
  /** The newest basis vector. */
  vector: Float64Array;
  /** The last step's diagonal entry of the tridiagonal matrix, and the entry below that. */
  alpha = 0;
  beta = 0;
  private before: Float64Array;
  private spare: Float64Array;
  private readonly operator: LinearOperator;

  /** `start` must not be zero. */
  constructor(operator: LinearOperator, start: Float64Array) {
    const length = norm(start);
    this.operator = operator;
    this.vector = start.map((value) => value / length);
    this.before = new Float64Array(start.length);
    this.spare = new Float64Array(start.length);
  }

  step(): void {
    const { vector, before, spare: next } = this;
    this.operator.apply(vector, next);
    addScaled(next, -this.beta, before);
    this.alpha = dot(vector, next);
    addScaled(next, -this.alpha, vector);
    this.beta = norm(next);
    for (let i = 0; this.beta > 0 && i < next.length; i++) next[i] /= this.beta;
    this.before = vector;
    this.vector = next;
    this.spare = before;
  }
}
