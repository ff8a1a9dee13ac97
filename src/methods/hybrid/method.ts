import { SplitVector } from '../../linalg/network-system.ts';
import type { FlowFields, Method } from '../../problem/types.ts';
import { acceptsDualGraph, splitArcs } from '../dual-graph/arcs.ts';
import { conductorTree } from '../dual-graph/conductor-tree.ts';
import { restoreBalance } from '../dual-graph/tree.ts';
import { chosenPreconditioner, NETWORK_OPTIONS, NetworkSolver } from '../network/solve.ts';
import { recoverFields } from './recovery.ts';
import { assembleHybrid, numberFaces } from './system.ts';

export const hybrid: Method = {
  id: 'hybrid',
  label: 'Hybridised RT0',
  description:
    'Lowest-order Raviart-Thomas, reduced to one pressure on each face. Any cells, in 2D and 3D.',
  options: NETWORK_OPTIONS,
  runsOnGpu: (options) => chosenPreconditioner(options).runsOnGpu,
  accepts: acceptsDualGraph,

  async solve(problem, context) {
    const numbering = numberFaces(problem);
    const system = assembleHybrid(problem, numbering);
    await context.pacer.checkpoint();
    context.onProgress({ stage: 'preconditioning' });
    const preconditioner = await chosenPreconditioner(context.options).build(
      system.matrix,
      context.pacer,
    );

    const lambda = new SplitVector(numbering.size);
    const picture = (iterate: SplitVector): FlowFields => {
      const { pressure, arcFlux } = recoverFields(problem, numbering, iterate);
      return { pressure, ...splitArcs(problem, arcFlux) };
    };
    const outcome = await NetworkSolver.use(
      system.matrix,
      preconditioner,
      context,
      async (solver) => {
        await solver.solve(system, lambda, picture);
        return solver.outcome;
      },
    );

    const { pressure, arcFlux } = recoverFields(problem, numbering, lambda);
    // Only the last traces of the residual are drained: an unfinished solve shows its defects.
    if (outcome.status === 'converged') restoreBalance(problem, conductorTree(problem), arcFlux);
    return { pressure, ...splitArcs(problem, arcFlux), ...outcome };
  },
};
