import type { LinearSystem } from '../linear-system.ts';
import type { Status } from '../refinement.ts';
import type { SolverResult, SolverSetting } from '../solvers.ts';
import type { LinearOperator } from '../sparse.ts';
import { addScaled, norm, trueResidual } from '../vector.ts';

/** x += M⁻¹ (b - A x), for as long as that halves the residual. */
export async function solveByRefinement(
  { operator, size }: LinearSystem,
  b: Float64Array,
  preconditioner: LinearOperator,
  { tolerance, maxIterations, pacer, monitor }: SolverSetting,
): Promise<SolverResult> {
  const [solution, r, step] = [0, 1, 2].map(() => new Float64Array(size));
  const loadSize = norm(b);
  for (let iterations = 0, last = Infinity; ; iterations++) {
    const finish = (status: Status): SolverResult => ({
      status,
      solution,
      iterations,
      bytes: 3 * r.byteLength,
    });
    trueResidual(operator, b, solution, r);
    const residual = loadSize > 0 ? norm(r) / loadSize : 0;
    const enough = monitor?.({ iteration: iterations, solution, residual });
    if (enough === true || residual <= tolerance) return finish('converged');
    if (!(residual < last / 2)) return finish('stalled');
    if (iterations >= maxIterations) return finish('iteration-limit');
    // The first step is not judged: at a high contrast it may leave a large residual.
    if (iterations > 0) last = residual;
    preconditioner.apply(r, step);
    addScaled(solution, 1, step);
    await pacer.checkpoint();
  }
}
