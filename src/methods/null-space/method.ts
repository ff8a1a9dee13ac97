import { formatCount, formatNumber } from '../../core/format.ts';
import { findRecord, type OptionSchema } from '../../core/options.ts';
import type { Method, MethodContext, MethodResult, Status } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { CycleBasis } from './basis.ts';
import { NullSpaceIteration } from './iteration.ts';
import { CYCLE_PRECONDITIONERS } from './preconditioners.ts';
import { growTree, TREES } from './trees.ts';

const OPTIONS: OptionSchema = {
  tree: {
    kind: 'choice',
    label: 'Spanning tree',
    description: 'Weighted trees keep to permeable rock; the unweighted one ignores it.',
    choices: TREES.map(({ id, label }) => ({ id, label })),
    default: 'shortest-path',
  },
  preconditioner: {
    kind: 'choice',
    label: 'Preconditioner',
    description: 'The first is free; the Jacobi ones walk round every loop to set up.',
    choices: CYCLE_PRECONDITIONERS.map(({ id, label }) => ({ id, label })),
    default: 'cotree-diagonal',
  },
  eta: {
    kind: 'number',
    label: 'Energy-norm stop η',
    description:
      'Stop once the estimated relative energy error of the flux is below this, even if the ' +
      'tolerance is not met. The paper takes about the cell size. 0 iterates to the tolerance.',
    min: 0,
    max: 1,
    default: 0,
  },
  delay: {
    kind: 'number',
    label: 'Delay of the estimate',
    description: 'Steps that the energy estimate looks back over. More is safer on a plateau.',
    min: 1,
    max: 1000,
    integer: true,
    default: 5,
  },
};

/** Steps between two looks at the true residual, each of which costs about three steps. */
const CHECK_INTERVAL = 25;
/** Conjugate gradients starts afresh once its residual is this far below the true one. */
const DRIFT = 0.1;
/** Fresh starts in a row that fail to halve the true residual, after which it has stalled. */
const PATIENCE = 3;

const TREE_ADVICE = 'At high contrast the tree "minimum-cost" usually needs far fewer iterations.';

export const nullSpace: Method = {
  id: 'null-space',
  label: 'Null space on a spanning tree',
  description:
    'Arioli and Manzini: a spanning tree carries the sources, and conjugate gradients finds the ' +
    'flow round its loops. Every iterate conserves mass.',
  options: OPTIONS,
  runsOnGpu: () => false,
  accepts: acceptsDualGraph,

  async solve(problem, context) {
    const { options, pacer } = context;
    const system = assembleMixed(problem);
    await pacer.checkpoint();
    context.onProgress({ stage: 'preconditioning' });
    const basis = new CycleBasis(system, growTree(system, findRecord(TREES, options.tree, 'tree')));
    const record = findRecord(CYCLE_PRECONDITIONERS, options.preconditioner, 'preconditioner');
    const iteration = new NullSpaceIteration(basis, await record.build(basis, pacer));
    return { ...(await iterate(iteration, context)), unknowns: basis.size, gpuIterations: 0 };
  },
};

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
