import { conditionNumber } from '../../linalg/condition.ts';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { SingularMatrixError } from '../../linalg/direct/errors.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { diagonalInverse } from '../../linalg/preconditioners.ts';
import { diagonalOf } from '../../linalg/sparse-algebra.ts';
import { type LinearOperator, multiply, type SparseMatrix } from '../../linalg/sparse.ts';
import { symmlq } from '../../linalg/symmlq.ts';
import { addScaled, norm } from '../../linalg/vector.ts';
import type { Diagnostic, MethodContext, Status } from '../../problem/types.ts';
import type { NetworkOutcome } from '../network/solve.ts';

/** Up to this size an iterative solve also factors its matrix, for the condition number. */
const FACTORED_FOR_CONDITION = 20_000;
/** By how much the aim is lowered when the residual meets it but the answer will not do. */
const TIGHTENING = 0.01;

/**
 * A symmetric system as a textbook solves it: the plain matrix, unscaled, in one double for each
 * number, until ‖b - A x‖₂ / ‖b‖₂ meets the tolerance. The option `solver` says how.
 */
export class PlainSolver {
  readonly diagnostics: Diagnostic[] = [];
  private readonly matrix: SparseMatrix;
  private readonly operator: LinearOperator;
  private readonly context: MethodContext;
  private readonly definite: boolean;
  private readonly notices: string[] = [];
  private factor: LinearOperator | undefined;

  private constructor(matrix: SparseMatrix, definite: boolean, context: MethodContext) {
    this.matrix = matrix;
    this.operator = { size: matrix.rowCount, apply: (x, out) => multiply(matrix, x, out) };
    this.definite = definite;
    this.context = context;
  }

  /** `definite` is what the matrix would be without round-off. */
  static async open(
    matrix: SparseMatrix,
    definite: boolean,
    context: MethodContext,
  ): Promise<PlainSolver> {
    const solver = new PlainSolver(matrix, definite, context);
    const direct = context.options.solver === 'direct';
    if (matrix.rowCount === 0 || (!direct && matrix.rowCount > FACTORED_FOR_CONDITION))
      return solver;
    context.onProgress({ stage: 'preconditioning' });
    const factor = await solver.factorise();
    if (factor) {
      const value = conditionNumber(solver.operator, factor);
      solver.diagnostics.push({ id: 'condition', label: 'Condition number', value });
      if (direct) solver.factor = factor;
    } else if (direct) {
      solver.notices.push('Round-off has made the matrix singular, so it was iterated on instead.');
    }
    return solver;
  }

  /** Improves x in place, and past the tolerance until `willDo` or round-off stops it. */
  async solve(
    b: Float64Array,
    x: Float64Array,
    willDo = (): boolean => true,
  ): Promise<NetworkOutcome> {
    const { tolerance, maxIterations, pacer, onProgress } = this.context;
    const scale = norm(b);
    const r = new Float64Array(b.length);
    const measure = (): number => {
      this.operator.apply(x, r);
      for (let i = 0; i < r.length; i++) r[i] = b[i] - r[i];
      return norm(r) && norm(r) / scale;
    };
    if (!(measure() <= 1)) x.fill(0);
    let residual = measure();
    const history = [residual];
    // Refining a direct solve costs little, so it goes on for as long as it gains.
    let aim = this.factor ? 0 : tolerance;
    for (let best = Infinity; residual > 0 && history.length <= maxIterations;) {
      if (residual <= aim && willDo()) break;
      if (residual <= aim) aim = TIGHTENING * residual;
      if (!(residual < best / 2)) break;
      best = history.length > 1 || !this.factor ? residual : Infinity;
      for (const estimate of this.correct(r, x, aim * scale)) {
        history.push(estimate / scale);
        if (history.length % 100 === 0) onProgress({ stage: 'iterating', history: [...history] });
        if (history.length > maxIterations) break;
        await pacer.checkpoint();
      }
      history[history.length - 1] = residual = measure();
    }

    let status: Status = history.length > maxIterations ? 'iteration-limit' : 'stalled';
    if (residual <= tolerance) status = 'converged';
    if (!Number.isFinite(residual)) status = 'breakdown';
    const counts = { unknowns: b.length, iterations: history.length - 1, gpuIterations: 0 };
    return { status, ...counts, history, residual, notices: this.notices };
  }

  /** Adds A⁻¹r to x, and yields an estimate of the residual at each iteration. */
  private *correct(r: Float64Array, x: Float64Array, target: number): Generator<number, void> {
    if (this.factor) {
      this.factor.apply(r, r);
      addScaled(x, 1, r);
      yield 0;
    } else if (this.definite) {
      const cg = new ConjugateGradients(this.operator, diagonalInverse(diagonalOf(this.matrix)));
      cg.residual.set(r);
      cg.start();
      try {
        while (cg.residualNorm > target && cg.step()) yield cg.residualNorm;
      } finally {
        addScaled(x, 1, cg.solution);
      }
    } else {
      yield* symmlq(this.operator, r, x, target);
    }
  }

  /** Round-off can take a matrix's definiteness, and then its rank. */
  private async factorise(): Promise<LinearOperator | undefined> {
    for (const kind of (['definite', 'indefinite'] as const).slice(this.definite ? 0 : 1)) {
      try {
        return await factorisePaced(this.matrix, this.context.pacer, { kind });
      } catch (error) {
        if (!(error instanceof SingularMatrixError)) throw error;
      }
    }
    return undefined;
  }
}
