import { formatCount } from '../../core/format.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';
import { NETWORK_OPTIONS, networkRunsOnGpu } from '../network/solve.ts';
import { latticeOf } from './lattice.ts';
import { transientOnly } from './records.ts';

/** The eigenvectors of a dense matrix take the cube of this in operations. */
const DENSE_CELLS = 800;
const NEEDS_LATTICE = 'it needs a whole grid of rectangles';

export const exactInTime: Method = {
  id: 'exact-in-time',
  label: 'RT0, exact in time',
  description:
    'The matrix exponential in place of backward Euler, for small meshes. Whatever error is left ' +
    'comes from the mesh.',
  options: {},
  ...transientOnly(
    (problem) =>
      problem.mesh.cellCount > DENSE_CELLS
        ? `its dense matrix limits it to ${formatCount(DENSE_CELLS)} cells`
        : acceptsDualGraph(problem),
    async (first, context, clock) =>
      clock(await (await import('./exponential.ts')).prepareExponential(first, context)),
  ),
};

export const refined: Method = {
  id: 'refined',
  label: 'RT0, refined against ripples',
  description:
    'Halves every cell until the ripple gauge is 1 or less, and averages the answer back.',
  options: NETWORK_OPTIONS,
  ...transientOnly(acceptsDualGraph, async (...run) =>
    (await import('./refined.ts')).marchRefined(...run),
  ),
  runsOnGpu: networkRunsOnGpu,
};

export const movingNodes: Method = {
  id: 'moving-nodes',
  label: 'RT0, moving nodes',
  description:
    'Packs the grid lines where values leave their bounds, and interpolates the answer back.',
  options: NETWORK_OPTIONS,
  ...transientOnly(
    ({ mesh }) => latticeOf(mesh) !== undefined || NEEDS_LATTICE,
    async (...run) => (await import('./moving-nodes.ts')).marchMovingNodes(...run),
  ),
};

export const finiteDifferences: Method = {
  id: 'finite-differences',
  label: 'Five-point finite differences',
  description:
    'Pressures on the nodes of a grid of rectangles. They keep the maximum principle at any step, ' +
    'but cells do not balance.',
  conservative: false,
  options: NETWORK_OPTIONS,
  ...transientOnly(
    ({ mesh, permeability: { components, values } }) => {
      if (!latticeOf(mesh)) return NEEDS_LATTICE;
      const skewed = components === 6 && values.some((value, k) => k % 6 === 3 && value !== 0);
      return !skewed || 'the permeability is not aligned with the grid';
    },
    async (...run) => (await import('../conforming/march.ts')).marchConforming(...run, true),
  ),
  runsOnGpu: networkRunsOnGpu,
};
