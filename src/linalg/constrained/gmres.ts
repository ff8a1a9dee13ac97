import type { LinearOperator } from '../sparse.ts';
import { addScaled, dot, norm, trueResidual } from '../vector.ts';
import type { Recurrence } from './recurrences.ts';

/** It is full GMRES until the basis reaches either limit. Then it restarts. */
const MAX_VECTORS = 1000;
const MAX_BASIS_BYTES = 5e8;

/**
 * GMRES (Saad and Schultz) with modified Gram-Schmidt. On the left it minimises P⁻¹r, and takes the
 * true residual to have fallen by as much.
 */
export class Gmres implements Recurrence {
  residualNorm = 0;
  bytes = 0;
  private readonly matrix: LinearOperator;
  private readonly inverse: LinearOperator;
  private readonly left: boolean;
  private readonly capacity: number;
  private readonly origin: Float64Array;
  private readonly firstResidual: Float64Array;
  private readonly iterate: Float64Array;
  private readonly work: Float64Array;
  private basis: Float64Array[] = [];
  /** The Hessenberg matrix by columns, made triangular by the rotations; and its load, likewise. */
  private triangle: number[][] = [];
  private rotations: [cosine: number, sine: number][] = [];
  private load: number[] = [];

  constructor(
    matrix: LinearOperator,
    inverse: LinearOperator,
    left: boolean,
    capacity = MAX_VECTORS,
  ) {
    this.capacity = Math.max(1, Math.min(capacity, MAX_BASIS_BYTES / (8 * matrix.size)));
    this.matrix = matrix;
    this.inverse = inverse;
    this.left = left;
    this.origin = new Float64Array(matrix.size);
    this.firstResidual = new Float64Array(matrix.size);
    this.iterate = new Float64Array(matrix.size);
    this.work = new Float64Array(matrix.size);
  }

  /** Formed on demand, at the cost of a step. */
  get solution(): Float64Array {
    const { iterate } = this;
    this.formChange(iterate);
    addScaled(iterate, 1, this.origin);
    return iterate;
  }

  start(solution: Float64Array, residual: Float64Array): void {
    this.origin.set(solution);
    this.firstResidual.set(residual);
    this.residualNorm = norm(residual);
    const first = residual.slice();
    if (this.left) this.inverse.apply(residual, first);
    const length = norm(first);
    this.basis = [first.map((value) => value / length)];
    this.triangle = [];
    this.rotations = [];
    this.load = [length];
  }

  step(): boolean {
    const { work, left, matrix, inverse } = this;
    if (this.basis.length > this.capacity) this.restart();
    const { basis, rotations, load } = this;
    const k = this.triangle.length;
    const next = new Float64Array(work.length);
    (left ? matrix : inverse).apply(basis[k], work);
    (left ? inverse : matrix).apply(work, next);
    const column = basis.map((vector) => {
      const share = dot(vector, next);
      addScaled(next, -share, vector);
      return share;
    });
    const below = norm(next);
    rotations.forEach(([cosine, sine], i) => {
      const upper = cosine * column[i] + sine * column[i + 1];
      column[i + 1] = cosine * column[i + 1] - sine * column[i];
      column[i] = upper;
    });
    const pivot = Math.hypot(column[k], below);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    const [cosine, sine] = [column[k] / pivot, below / pivot];
    column[k] = pivot;
    rotations.push([cosine, sine]);
    this.triangle.push(column);
    load.push(-sine * load[k]);
    load[k] *= cosine;
    this.residualNorm *= sine;
    for (let i = 0; i < next.length; i++) next[i] /= below;
    basis.push(next);
    this.bytes = Math.max(this.bytes, (basis.length + 4) * next.byteLength);
    return true;
  }

  private restart(): void {
    const { iterate, work } = this;
    this.formChange(iterate);
    trueResidual(this.matrix, this.firstResidual, iterate, work);
    addScaled(iterate, 1, this.origin);
    this.start(iterate, work);
  }

  private formChange(out: Float64Array): void {
    const { triangle, basis, work } = this;
    const shares = this.load.slice();
    work.fill(0);
    for (let k = triangle.length - 1; k >= 0; k--) {
      const share = shares[k] / triangle[k][k];
      for (let i = 0; i < k; i++) shares[i] -= share * triangle[k][i];
      addScaled(work, share, basis[k]);
    }
    if (this.left) out.set(work);
    else this.inverse.apply(work, out);
  }
}
