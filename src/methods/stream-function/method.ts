import type { Method } from '../../problem/types.ts';
import { describeNode } from '../network/places.ts';
import type { NetworkOperator } from '../network/preconditioning.ts';
import { NETWORK_OPTIONS, NetworkSolver, networkRunsOnGpu } from '../network/solve.ts';
import { streamBasis } from './basis.ts';
import { StreamSolve } from './solve.ts';
import { streamNetwork } from './system.ts';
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
    const last = context.memory?.get(this.id) as Workspace | undefined;
    const workspace = prepareWorkspace(problem, last);
    context.memory?.set(this.id, workspace);
    return NetworkSolver.use(streamOperator(workspace), context, (solver) => {
      const solve = new StreamSolve(workspace, solver);
      return workspace.treeCarriesFlow
        ? solve.withTreeFlow(context.tolerance)
        : solve.byCurlAlone();
    });
  },
};

export function streamOperator({
  problem,
  network,
  basis,
  resistances,
}: Workspace): NetworkOperator {
  const { mesh } = problem;
  return {
    matrix: network.matrix,
    numbering: basis,
    elements: () => streamNetwork(problem, basis, resistances),
    placeOf: (unknown) => describeNode(mesh, mesh.cells.nodes[basis.terminals.indexOf(unknown)]),
  };
}
