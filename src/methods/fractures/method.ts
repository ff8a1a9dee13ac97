import type { Method } from '../../problem/types.ts';
import { NETWORK_OPTIONS, networkRunsOnGpu } from '../network/solve.ts';

export const fractured: Method = {
  id: 'fractured',
  label: 'Rock and fractures',
  description:
    'Hybridised RT0 in the rock, its fractures and their channels, as one symmetric system.',
  options: {
    ...NETWORK_OPTIONS,
    condition: {
      kind: 'choice',
      label: 'Condition number',
      description: 'Estimated from the coefficients of a further run of conjugate gradients.',
      choices: [
        { id: 'skip', label: 'Do not estimate' },
        { id: 'estimate', label: 'Estimate' },
      ],
      default: 'skip',
    },
  },
  couplesFractures: true,
  runsOnGpu: networkRunsOnGpu,
  accepts: ({ fractures }) => fractures !== undefined || 'the scene has no fractures',
  solve: async (...run) => (await import('./solve.ts')).solveFractured(...run),
};
