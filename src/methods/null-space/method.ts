import type { OptionSchema } from '../../core/options.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';
import { CYCLE_PRECONDITIONERS } from './preconditioners.ts';
import { TREES } from './trees.ts';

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

export const nullSpace: Method = {
  id: 'null-space',
  label: 'Null space on a spanning tree',
  description:
    'Arioli and Manzini: a spanning tree carries the sources, and conjugate gradients finds the ' +
    'flow round its loops. Every iterate conserves mass.',
  options: OPTIONS,
  runsOnGpu: () => false,
  accepts: acceptsDualGraph,

  solve: async (problem, context) => (await import('./solve.ts')).solveOnTree(problem, context),
};
