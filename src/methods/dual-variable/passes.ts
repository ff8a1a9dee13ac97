import { sumOfSizes } from '../../linalg/vector.ts';
import type { MethodContext, MethodResult, Status } from '../../problem/types.ts';
import type { MixedSystem } from '../dual-graph/mixed-system.ts';
import { MixedIterate } from '../saddle-point/iterate.ts';
import type { Solve } from './reduction.ts';

/** A pass aims this far beyond the tolerance, since it measures in a norm of its own. */
const MARGIN = 0.01;
/** No pass is asked for a smaller share of its load than this. */
const PASS_REDUCTION = 1e-10;
/** A pass that fails is followed by another only if it had come this far. */
const NEAR_MISS = 1e-5;
/** Passes in a row that fail to halve the residual, after which the solve has stalled. */
const PATIENCE = 3;
const REPORT_INTERVAL = 25;

/**
 * Solves the mixed system for its own residual, again and again, until Darcy's law and the mass
 * balance both meet the tolerance. In even rock one pass is enough.
 */
export async function solveInPasses(
  system: MixedSystem,
  solve: Solve,
  { tolerance, maxIterations, pacer, onProgress }: MethodContext,
): Promise<Omit<MethodResult, 'unknowns'>> {
  const iterate = new MixedIterate(system);
  // Before anything flows there is no yardstick, and the whole load is left.
  const measure = (): number => {
    const size = iterate.measure();
    return size === Infinity ? 1 : size;
  };
  let residual = measure();
  const history = [Math.min(residual, 1)];
  let notices: readonly string[] = [];
  let failure: Status | undefined;

  for (let best = Infinity, idle = 0; !(residual <= tolerance) && !failure;) {
    const level = Math.min(residual, 1);
    let reached = 1;
    const pass = await solve(iterate.residual, {
      tolerance: Math.max((MARGIN * tolerance) / level, PASS_REDUCTION),
      maxIterations: maxIterations - (history.length - 1),
      pacer,
      monitor({ iteration, residual: share }) {
        if (iteration === 0) return;
        reached = Math.min(reached, share);
        history.push(level * share);
        if (iteration % REPORT_INTERVAL === 0)
          onProgress({ stage: 'iterating', history: [...history] });
      },
    });
    if (Number.isFinite(sumOfSizes(pass.solution))) iterate.add(pass.solution);
    residual = measure();
    if (history.length > 1) history[history.length - 1] = residual;
    idle = residual < best / 2 ? 0 : idle + 1;
    best = Math.min(best, residual);
    notices = pass.notices ?? [];
    const hopeless = pass.status !== 'converged' && reached > NEAR_MISS;
    if (hopeless || pass.status === 'iteration-limit') failure = pass.status;
    else if (idle === PATIENCE) failure = 'stalled';
  }

  const converged = residual <= tolerance;
  return {
    ...iterate.fields,
    status: converged ? 'converged' : (failure ?? 'stalled'),
    iterations: history.length - 1,
    gpuIterations: 0,
    history,
    residual,
    notices: [],
    failure: converged ? undefined : notices[0],
  };
}
