import type { Method } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';
import { NETWORK_OPTIONS, networkRunsOnGpu } from '../network/solve.ts';

export const twoPoint: Method = {
  id: 'two-point',
  label: 'Two-point finite volumes',
  description:
    'RT0 with a lumped mass matrix: each flux follows from two cell pressures. It converges to ' +
    'the right answer only where the mesh is aligned with the permeability.',
  group: 'Other discretisations',
  options: {
    centres: {
      kind: 'choice',
      label: 'Centres',
      description: 'Where a triangle keeps its pressure. Other cells keep it at their centroids.',
      choices: [
        { id: 'circumcentre', label: 'Circumcentres' },
        { id: 'centroid', label: 'Centroids' },
      ],
      default: 'circumcentre',
    },
    ...NETWORK_OPTIONS,
  },
  runsOnGpu: networkRunsOnGpu,
  accepts: acceptsDualGraph,
  march: async (...run) => (await import('./march.ts')).marchTwoPoint(...run),
  solve: async (problem, context) => (await import('./solve.ts')).solveTwoPoint(problem, context),
};
