import type { Method } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';

export const pressureSchur: Method = {
  id: 'pressure-schur',
  label: 'Pressure Schur complement',
  description:
    'RT0 with the fluxes eliminated. The matrix is dense, so it is never formed: each iteration ' +
    'solves with the mass matrix.',
  options: {
    preconditioner: {
      kind: 'choice',
      label: 'Preconditioner',
      description: 'Made from the sparse matrix that keeps only the diagonal of the mass matrix.',
      choices: [
        { id: 'multigrid', label: 'Algebraic multigrid' },
        { id: 'jacobi', label: 'Diagonal (Jacobi)' },
        { id: 'none', label: 'None' },
      ],
      default: 'multigrid',
    },
  },
  runsOnGpu: () => false,
  accepts: acceptsDualGraph,
  solve: async (problem, context) => (await import('./solve.ts')).solveSchur(problem, context),
};
