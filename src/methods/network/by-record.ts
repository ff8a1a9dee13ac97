import type { LinearSystem } from '../../linalg/linear-system.ts';
import {
  linkTraffic,
  networkResidual,
  type NetworkSystem,
  type SplitVector,
} from '../../linalg/network-system.ts';
import type { RefinementOutcome, RefinementSettings, Status } from '../../linalg/refinement.ts';
import type { Iterate, SolverRecord, SolverSetting } from '../../linalg/solvers.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import { norm, sumOfSizes } from '../../linalg/vector.ts';

/** No pass is asked for a smaller share of its first residual than this. */
const PASS_REDUCTION = 1e-12;
const HEADWAY = 0.5;
const HISTORY_MESSAGES = 200;

export interface RecordTask {
  readonly solver: SolverRecord;
  readonly description: LinearSystem;
  readonly preconditioner: LinearOperator;
  readonly options: SolverSetting['options'];
}

/**
 * Solves a network with any solver record. A rule on the error is the record's own, and needs one
 * run from zero. Otherwise passes are repeated until the residual is small against the through-flow.
 */
export async function solveByRecord(
  { solver, description, preconditioner, options }: RecordTask,
  system: NetworkSystem,
  x: SplitVector,
  settings: RefinementSettings,
): Promise<RefinementOutcome> {
  const { tolerance, pacer } = settings;
  const onError = 'stop' in solver.options && options.stop !== 'residual';
  if (onError) for (const part of [x.high, x.low]) part.fill(0);
  const r = new Float64Array(description.size);
  const norms = [0];
  const notices: string[] = [];
  let scale = 0;
  const relative = (size: number): number => (scale > 0 ? size / scale : Math.sign(size));

  function measure(): number {
    networkResidual(system, x, r);
    const throughFlow = (sumOfSizes(system.load) + linkTraffic(system.links, x)) / 2;
    scale = Math.max(
      Math.min(throughFlow, settings.residualScale ?? Infinity),
      system.leastFlow ?? 0,
    );
    return (norms[norms.length - 1] = norm(r));
  }

  async function pass(size: number): Promise<Status> {
    function monitor({ iteration, residual, solution }: Iterate): void {
      if (iteration === 0) return;
      norms.push(residual * size);
      if (iteration % Math.ceil(norms.length / HISTORY_MESSAGES) === 0) {
        settings.onHistory?.(norms.map(relative));
      }
      if (settings.wantsIterate?.(relative(residual * size)))
        settings.onIterate?.(x.plus(solution));
    }
    const result = await solver.solve(description, r, preconditioner, {
      options,
      tolerance: onError
        ? tolerance
        : Math.max((HEADWAY * tolerance * scale) / size, PASS_REDUCTION),
      maxIterations: settings.maxIterations - (norms.length - 1),
      pacer,
      monitor,
    });
    notices.push(...(result.notices ?? []));
    if (Number.isFinite(sumOfSizes(result.solution))) x.add(result.solution);
    return result.status;
  }

  let size = measure();
  let status: Status = 'converged';
  if (onError) {
    status = await pass(size);
    size = measure();
  }
  while (!onError && !(relative(size) <= tolerance)) {
    const before = size;
    const verdict = await pass(size);
    size = measure();
    if (relative(size) <= tolerance) break;
    if (verdict === 'breakdown' || verdict === 'iteration-limit') status = verdict;
    else if (!(size < HEADWAY * before)) status = 'stalled';
    if (status !== 'converged') break;
  }
  const history = norms.map(relative);
  const iterations = norms.length - 1;
  return { status, iterations, gpuIterations: 0, history, residual: relative(size), notices };
}
