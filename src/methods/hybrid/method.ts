import type { Method } from '../../problem/types.ts';
import { NETWORK_OPTIONS, networkRunsOnGpu } from '../network/solve.ts';

export const hybrid: Method = {
  id: 'hybrid',
  label: 'Hybridised RT0',
  description:
    'Lowest-order Raviart-Thomas, reduced to one pressure on each face. Any cells, in 2D and 3D.',
  options: NETWORK_OPTIONS,
  runsOnGpu: networkRunsOnGpu,
  joinsSheets: true,
  accepts: () => true,
  march: async (...run) => (await import('./march.ts')).marchHybrid(...run),
  solve: async (...run) => (await import('./solve.ts')).solveHybrid(...run),
};
