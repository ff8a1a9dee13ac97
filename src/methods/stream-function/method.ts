import type { Method } from '../../problem/types.ts';
import { NETWORK_OPTIONS, NetworkSolver, networkRunsOnGpu } from '../network/solve.ts';
import { streamBasis } from './basis.ts';
import { hasSupply } from './flow.ts';
import { StreamSolve } from './solve.ts';
import { assembleStream } from './system.ts';
import { prepareWorkspace, type Workspace } from './workspace.ts';

/** Each circuit costs a solve and a vector, so many of them are the hybridised method's job. */
const MAX_CIRCUITS = 64;

export const streamFunction: Method = {
  id: 'stream-function',
  label: 'Stream function',
  description:
    'The same RT0 answer from one unknown on each node, in 2D. Every iterate conserves mass.',
  options: NETWORK_OPTIONS,
  runsOnGpu: networkRunsOnGpu,

  accepts(problem) {
    const { dimension, axes } = problem.mesh;
    if (dimension !== 2 || axes.length !== 2) return 'it needs a 2D mesh in a coordinate plane';
    const { circuitCount } = streamBasis(problem);
    return (
      circuitCount <= MAX_CIRCUITS ||
      `${circuitCount} holes and wells have a pressure set, and it takes ${MAX_CIRCUITS} at most`
    );
  },

  solve(problem, context) {
    const treeCarriesFlow = streamBasis(problem).circuitCount > 0 || hasSupply(problem);
    const last = context.memory?.get(this.id) as Workspace | undefined;
    const workspace = prepareWorkspace(problem, treeCarriesFlow, last);
    context.memory?.set(this.id, workspace);
    const network = assembleStream(problem, workspace.basis, workspace.resistances);

    return NetworkSolver.use(network.matrix, workspace.basis, context, (solver) => {
      const solve = new StreamSolve(problem, workspace, network, solver);
      return treeCarriesFlow ? solve.withTreeFlow(context.tolerance) : solve.byCurlAlone();
    });
  },
};
