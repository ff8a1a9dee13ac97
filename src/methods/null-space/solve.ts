import { formatCount, formatNumber } from '../../core/format.ts';
import { findRecord } from '../../core/options.ts';
import type { MethodContext, MethodResult, Problem, Status } from '../../problem/types.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { CycleBasis } from './basis.ts';
import { NullSpaceIteration } from './iteration.ts';
import { CYCLE_PRECONDITIONERS } from './preconditioners.ts';
import { growTree, TREES } from './trees.ts';

/** Steps between two looks at the true residual, each of which costs about three steps. */
const CHECK_INTERVAL = 25;
/** Conjugate gradients starts afresh once its residual is this far below the true one. */
const DRIFT = 0.1;
/** Fresh starts in a row that fail to halve the true residual, after which it has stalled. */
const PATIENCE = 3;

const TREE_ADVICE = 'At high contrast the tree "minimum-cost" usually needs far fewer iterations.';

export async function solveOnTree(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { options, pacer } = context;
  const system = assembleMixed(problem);
  await pacer.checkpoint();
  context.onProgress({ stage: 'preconditioning' });
  const basis = new CycleBasis(system, growTree(system, findRecord(TREES, options.tree, 'tree')));
  const record = findRecord(CYCLE_PRECONDITIONERS, options.preconditioner, 'preconditioner');
  const iteration = new NullSpaceIteration(basis, await record.build(basis, pacer));
  return { ...(await iterate(iteration, context)), unknowns: basis.size, gpuIterations: 0 };
}

async function iterate(
  iteration: NullSpaceIteration,
  context: MethodContext,
): Promise<Omit<MethodResult, 'unknowns' | 'gpuIterations'>> {
  const { tolerance, maxIterations } = context;
  const { misfit } = iteration;
  const eta = Number(context.options.eta);
  const delay = Number(context.options.delay);
  const sizes = [iteration.recurred];
  const history = (): number[] => sizes.map((size) => misfit.relative(size));
  const ruleMet = (): boolean => eta > 0 && iteration.meetsEnergyRule(eta, delay);
  let residual = misfit.relative(sizes[0]);
  let best = Infinity;
  let idle = 0;

  function verdict(): Status | undefined {
    if (!Number.isFinite(sizes[sizes.length - 1].flow)) return 'breakdown';
    if (residual <= tolerance || ruleMet()) return 'converged';
    if (iteration.steps >= maxIterations) return 'iteration-limit';
    return idle < PATIENCE ? undefined : 'stalled';
  }

  let status = verdict();
  for (; !status; status = verdict()) {
    const stepped = iteration.step();
    const recurred = iteration.recurred;
    if (stepped) sizes.push(recurred);
    await context.pacer.checkpoint();
    const due = iteration.steps % CHECK_INTERVAL === 0 || iteration.steps >= maxIterations;
    if (stepped && !due && !ruleMet() && misfit.relative(recurred) > tolerance) continue;

    sizes[sizes.length - 1] = iteration.measure();
    residual = misfit.relative(sizes[sizes.length - 1]);
    context.onProgress({ stage: 'iterating', history: history() });
    if (context.wantsIterate(residual)) context.onIterate(iteration.fields());
    if (stepped && misfit.relative(recurred) > DRIFT * residual) continue;
    iteration.restart();
    idle = residual < best / 2 ? 0 : idle + 1;
    best = Math.min(best, residual);
  }

  const stoppedByRule = status === 'converged' && residual > tolerance;
  const notices = stoppedByRule ? [ruleNotice(eta, iteration.steps, residual, tolerance)] : [];
  if (status !== 'converged' && context.options.tree !== 'minimum-cost') notices.push(TREE_ADVICE);
  return {
    ...iteration.fields(),
    status,
    iterations: iteration.steps,
    history: history(),
    residual,
    notices,
  };
}

function ruleNotice(eta: number, steps: number, residual: number, tolerance: number): string {
  return (
    `The energy rule with η = ${formatNumber(eta)} stopped the solve after ${formatCount(steps)} ` +
    `iterations. The tolerance of ${formatNumber(tolerance)} is not met: the true residual is ` +
    `${formatNumber(residual, 2)}. The rule estimates the error of the flux from below, and says ` +
    'nothing of the pressure. Set eta to 0 to iterate to the tolerance.'
  );
}
