import type { Method } from '../../problem/types.ts';

export const saddlePoint: Method = {
  id: 'saddle-point',
  label: 'Saddle point, direct',
  description:
    'Lowest-order Raviart-Thomas with fluxes and pressures in one indefinite system, ' +
    'factored with pivoting. A reference for meshes of moderate size.',
  options: {},
  runsOnGpu: () => false,
  joinsSheets: true,
  accepts: () => true,
  solve: async (...run) => (await import('./solve.ts')).solveSaddlePoint(...run),
};
