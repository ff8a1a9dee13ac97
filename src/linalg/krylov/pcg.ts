import { ConjugateGradients } from '../conjugate-gradients.ts';
import type { LinearSystem } from '../linear-system.ts';
import type { Status } from '../refinement.ts';
import { rangeProjector } from '../singular.ts';
import type { SolverResult, SolverSetting } from '../solvers.ts';
import type { LinearOperator } from '../sparse.ts';
import { addScaled, dot, norm, trueResidual } from '../vector.ts';
import { SmallestEigenvalue } from './smallest-eigenvalue.ts';

const EIGENVALUE_ACCURACY = 1e-4;
/** A restart must take the true measure below this share of the last one. */
const HEADWAY = 0.5;

/**
 * Conjugate gradients with Kaasschieter's stopping rules. With μ the running estimate of the
 * smallest active eigenvalue, and since the start is zero:
 *
 * - `error`: ‖r‖ ≤ μ ε ‖x‖, and `absolute-error`: ‖r‖ ≤ μ ε, both without a preconditioner;
 * - `energy-error`: rᵀz ≤ μ ε² xᵀA x.
 *
 * A rule that the recurrence meets is checked on the true residual, which restarts it if need be.
 */
export async function solveByPcg(
  system: LinearSystem,
  b: Float64Array,
  preconditioner: LinearOperator,
  { options, tolerance, maxIterations, pacer, monitor }: SolverSetting,
): Promise<SolverResult> {
  const { stop, singular } = options;
  const project = singular === 'reproject' ? rangeProjector(system.nullSpace) : undefined;
  const cg = new ConjugateGradients(system.operator, preconditioner, project);
  const modified = singular === 'modified-step' ? new ModifiedStep(system, b) : undefined;
  const x = modified?.solution ?? cg.solution;
  const eigenvalue = new SmallestEigenvalue(EIGENVALUE_ACCURACY);
  const estimating = monitor !== undefined || stop !== 'residual';
  const loadSize = norm(b);
  let iterations = 0;

  function estimate(): number {
    if (cg.residualNorm === 0) return 0;
    if (iterations === 0) return stop === 'absolute-error' ? Infinity : 1;
    if (stop === 'absolute-error') return cg.residualNorm / eigenvalue.value;
    if (stop === 'error') return cg.residualNorm / (eigenvalue.value * norm(x));
    const energy = dot(x, b) - dot(x, cg.residual);
    return Math.sqrt(Math.abs(cg.energy / (eigenvalue.value * energy)));
  }
  const residual = (): number => (loadSize > 0 ? cg.residualNorm / loadSize : 0);
  const measure = stop === 'residual' ? residual : estimate;
  const finish = (status: Status, ...notices: string[]): SolverResult => {
    const bytes = (modified ? 8 : 4) * x.byteLength;
    return { status, solution: x, iterations, notices, bytes };
  };

  cg.residual.set(b);
  cg.start();
  for (let best = Infinity; ; iterations++) {
    const enough = monitor?.({
      iteration: iterations,
      solution: x,
      residual: residual(),
      estimate: estimate(),
      eigenvalue: iterations > 0 ? eigenvalue.value : undefined,
    });
    if (enough === true) return finish('converged');
    if (measure() <= tolerance) {
      trueResidual(system.operator, b, x, cg.residual);
      cg.restart();
      eigenvalue.restart();
      const truth = measure();
      if (truth <= tolerance) return finish('converged');
      if (!(truth < HEADWAY * best)) return finish('stalled');
      best = truth;
    }
    if (iterations >= maxIterations) return finish('iteration-limit');
    modified?.advance(cg.direction);
    if (!cg.step()) {
      const culprit = cg.energy > 0 ? 'matrix' : 'preconditioner';
      return finish(
        'breakdown',
        `Conjugate gradients broke down in step ${iterations + 1}: ` +
          `the ${culprit} is not positive definite in the direction reached.`,
      );
    }
    if (estimating) eigenvalue.update(cg.alpha, cg.beta);
    await pacer.checkpoint();
  }
}

/**
 * A second iterate, which moves along each direction as far as lowers its error most. That takes
 * the true residual of the projected load: the projected recurrence would still diverge.
 */
class ModifiedStep {
  readonly solution: Float64Array;
  private readonly operator: LinearOperator;
  private readonly load: Float64Array;
  private readonly work: Float64Array;
  private readonly direction: Float64Array;
  private readonly project: (x: Float64Array) => void;

  constructor({ operator, nullSpace, size }: LinearSystem, b: Float64Array) {
    this.operator = operator;
    this.solution = new Float64Array(size);
    this.work = new Float64Array(size);
    this.load = b.slice();
    this.direction = new Float64Array(size);
    this.project = rangeProjector(nullSpace);
    this.project(this.load);
  }

  advance(p: Float64Array): void {
    const { operator, solution, work, direction } = this;
    // The null part of p grows without bound, and would round the iterate away.
    direction.set(p);
    this.project(direction);
    operator.apply(direction, work);
    const curvature = dot(direction, work);
    trueResidual(operator, this.load, solution, work);
    if (curvature > 0) addScaled(solution, dot(direction, work) / curvature, direction);
  }
}
