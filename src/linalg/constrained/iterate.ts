import { formatNumber } from '../../core/format.ts';
import type { OptionValues } from '../../core/options.ts';
import type { LinearSystem } from '../linear-system.ts';
import type { Status } from '../refinement.ts';
import type { SolverResult, SolverSetting } from '../solvers.ts';
import type { LinearOperator } from '../sparse.ts';
import { addScaled, norm, trueResidual } from '../vector.ts';
import { Gmres } from './gmres.ts';
import { SADDLE_PRECONDITIONERS } from './records.ts';
import { BiCg, Conjugate, IndefiniteCg, type Recurrence, Smoothed } from './recurrences.ts';

export const RECURRENCES = {
  'indefinite-cg': (m, p) => new IndefiniteCg(m, p),
  'smoothed-cg': (m, p) => new Smoothed(new IndefiniteCg(m, p), 'minimal'),
  gmres: (m, p, { side }) => new Gmres(m, p, side === 'left'),
  bicg: (m, p, { side, recurrence }) => new BiCg(m, p, side === 'left', recurrence === 'two-sided'),
  qmr: (m, p, { side }) => new Smoothed(new BiCg(m, p, side === 'left', false), 'quasi-minimal'),
} satisfies Record<
  string,
  (matrix: LinearOperator, inverse: LinearOperator, options: OptionValues) => Recurrence
>;

export type RecurrenceId = keyof typeof RECURRENCES;

/** A restart must take the true residual below this share of the last one. */
const HEADWAY = 0.5;
/** Steps without a new best iterate, once rᵀP⁻¹r has been lost, that make a breakdown. */
const PATIENCE = 10;

export function identity(size: number): LinearOperator {
  return { size, apply: (x, out) => out.set(x) };
}

/** What a preconditioner that keeps the constraints can do for an iterate t with residual r. */
export class ConstraintRepairs {
  private readonly matrix: LinearOperator;
  private readonly inverse: LinearOperator;
  private readonly primal: number;
  private readonly given: Float64Array;
  private readonly answer: Float64Array;

  constructor(matrix: LinearOperator, inverse: LinearOperator, primal: number) {
    this.matrix = matrix;
    this.inverse = inverse;
    this.primal = primal;
    this.given = new Float64Array(matrix.size);
    this.answer = new Float64Array(matrix.size);
  }

  /** x += B (BᵀB)⁻¹ r₂, which leaves a residual [s; 0] (Rozložník and Simoncini, section 5). */
  makeFeasible(t: Float64Array, r: Float64Array): void {
    const { given, answer, primal } = this;
    given.set(r);
    this.inverse.apply(given.fill(0, 0, primal), answer);
    addScaled(t, 1, answer.fill(0, primal));
  }

  /** y += (BᵀB)⁻¹Bᵀs, their (8.5). */
  correct(t: Float64Array, r: Float64Array): void {
    const { given, answer, primal } = this;
    given.set(r);
    this.inverse.apply(given.fill(0, primal), answer);
    addScaled(t, 1, answer.fill(0, 0, primal));
  }

  /** The size of the residual that the correction would leave, with no further solve. */
  correctedNorm({ residual, preconditioned }: Conjugate): number {
    const { given, answer, primal } = this;
    given.set(preconditioned);
    trueResidual(this.matrix, residual, given.fill(0, 0, primal), answer);
    return norm(answer);
  }
}

/**
 * Runs a recurrence until the true residual meets the tolerance. If the preconditioner keeps the
 * constraints, the start is feasible and the end corrected. A failure returns the best iterate.
 */
export async function solveByRecurrence(
  id: RecurrenceId,
  { operator, blocks }: Pick<LinearSystem, 'operator' | 'blocks'>,
  b: Float64Array,
  inverse: LinearOperator,
  { options, tolerance, maxIterations, pacer, monitor }: SolverSetting,
): Promise<SolverResult> {
  const method: Recurrence = RECURRENCES[id](operator, inverse, options);
  const record = SADDLE_PRECONDITIONERS.find((one) => one.id === options.preconditioner);
  const repairs =
    blocks && record?.keepsConstraints
      ? new ConstraintRepairs(operator, inverse, blocks.primal)
      : undefined;
  const corrector = options.correction === 'off' ? undefined : repairs;
  const erratic = method instanceof Conjugate ? method : undefined;
  const loadSize = norm(b) || 1;
  const [best, r] = [new Float64Array(b.length), b.slice()];
  let [iterations, lowest, lowestRaw, lowestAt, peak] = [0, Infinity, Infinity, 0, 0];
  let lost = false;

  function begin(): void {
    repairs?.makeFeasible(best, r);
    trueResidual(operator, b, best, r);
    method.start(best, r);
    [lowest, lowestRaw, lost] = [Infinity, Infinity, false];
  }

  /**
   * Whether the residual by recurrence, or what the correction would leave of it, meets the goal.
   * The best iterate is the one with the best x, even if its y is not to be corrected.
   */
  function meets(goal: number): boolean {
    const raw = method.residualNorm;
    const size = Math.min(raw, erratic && repairs ? repairs.correctedNorm(erratic) : Infinity);
    const met = (corrector ? size : raw) <= goal * loadSize;
    if (erratic && (met || size < lowest)) best.set(method.solution);
    if (size < lowest || raw < lowestRaw) lowestAt = iterations;
    lowest = Math.min(lowest, size);
    lowestRaw = Math.min(lowestRaw, raw);
    return met;
  }

  /** Puts the answer so far in `best`, and returns its true residual. */
  function settle(): number {
    if (!erratic) best.set(method.solution);
    trueResidual(operator, b, best, r);
    if (!corrector) return norm(r) / loadSize;
    // Unless P is [I B; Bᵀ 0], the correction is best in another norm, and may raise this one.
    const [corrected, rest] = [best.slice(), r.slice()];
    corrector.correct(corrected, r);
    trueResidual(operator, b, corrected, rest);
    if (norm(rest) < norm(r)) {
      best.set(corrected);
      r.set(rest);
    }
    return norm(r) / loadSize;
  }

  function finish(status: Status, ...notices: string[]): SolverResult {
    return { status, solution: best, iterations, notices, bytes: method.bytes + 2 * r.byteLength };
  }

  function fail(status: Status, ...notices: string[]): SolverResult {
    return settle() <= tolerance ? finish('converged') : finish(status, ...notices);
  }

  begin();
  for (let goal = tolerance, lastTruth = Infinity; ; iterations++) {
    const residual = method.residualNorm / loadSize;
    peak = Math.max(peak, residual);
    const enough = monitor?.({
      iteration: iterations,
      residual,
      get solution() {
        return method.solution;
      },
    });
    if (enough === true) return { ...finish('converged'), solution: method.solution };
    if (meets(goal)) {
      const truth = settle();
      if (truth <= tolerance) return finish('converged');
      if (!(truth < HEADWAY * lastTruth)) return finish('stalled');
      lastTruth = truth;
      goal = HEADWAY * tolerance;
      begin();
    }
    if (iterations >= maxIterations) return fail('iteration-limit');
    // From a feasible start rᵀP⁻¹r is a square, so only rounding can take it to zero or below.
    if (repairs && erratic && !(erratic.energy > 0)) lost = true;
    const spent = lost && iterations >= lowestAt + PATIENCE;
    if (spent || !method.step() || !Number.isFinite(method.residualNorm)) {
      return fail(
        'breakdown',
        breakdownNotice(iterations + 1, record?.id === 'constraint' ? peak : 0),
      );
    }
    await pacer.checkpoint();
  }
}

function breakdownNotice(step: number, peak: number): string {
  const fact = `The recurrence was lost in rounding by step ${step}, and its best iterate is kept.`;
  if (!(peak > 1)) return fact;
  return (
    `${fact} The residual rose to ${formatNumber(peak, 2)} times the load, as it does when ` +
    '1 lies outside the band of eigenvalues. Scale by χ.'
  );
}
