import { formatCount } from '../../core/format.ts';
import { QUADRILATERAL, TRIANGLE } from '../../mesh/shapes.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsShapes } from '../dual-graph/arcs.ts';

/** It takes three indefinite factorisations. */
const MAX_CELLS = 40_000;

export const unstablePair: Method = {
  id: 'unstable-pair',
  label: 'Unstable pair (P1-P0, Q1-P0)',
  description:
    'Continuous velocities at the nodes, with one pressure in each cell. It fails the inf-sup ' +
    'condition: watch the flow lock and the pressure turn into a checkerboard.',
  group: 'Made to fail',
  options: {},
  runsOnGpu: () => false,
  accepts(problem) {
    const { axes, dimension, cellCount } = problem.mesh;
    if (dimension !== 2 || axes.length !== 2) return 'it needs a plane mesh';
    if (cellCount > MAX_CELLS) return `it is meant for at most ${formatCount(MAX_CELLS)} cells`;
    return acceptsShapes(problem, [TRIANGLE, QUADRILATERAL], 'triangles or quadrilaterals');
  },
  solve: async (problem, context) => (await import('./solve.ts')).solveUnstable(problem, context),
};
