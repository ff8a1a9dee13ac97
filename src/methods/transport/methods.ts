import type { OptionSchema } from '../../core/options.ts';
import type { PhysicsMethod, PhysicsProblem } from '../../problem/physics.ts';

const STABILISED: OptionSchema = {
  stabilisation: {
    kind: 'choice',
    label: 'Stabilisation',
    description: 'Adds diffusion μ Φ(Pe) along the flow, and none across it.',
    choices: [
      { id: 'scharfetter-gummel', label: 'Scharfetter-Gummel' },
      { id: 'upwind', label: 'Upwind' },
      { id: 'none', label: 'None' },
    ],
    default: 'scharfetter-gummel',
  },
  peclet: {
    kind: 'choice',
    label: 'Cell length',
    description: 'The length h in the Péclet number |v| h / 2μ.',
    choices: [
      { id: 'streamwise', label: 'Along the flow' },
      { id: 'diameter', label: 'Diameter' },
    ],
    default: 'streamwise',
  },
};

function accepts({ mesh }: PhysicsProblem): true | string {
  return (
    !mesh.seams ||
    'its fractures were meshed apart, and solute can pass only between cells that share a face; ' +
      'use "fitted" meshing'
  );
}

export const condensed: PhysicsMethod = {
  id: 'dual-hybrid',
  label: 'Dual mixed hybrid, condensed',
  description: 'RT0 fluxes, eliminated cell by cell to leave one concentration on each face.',
  options: {
    ...STABILISED,
    linearSolver: {
      kind: 'choice',
      label: 'Linear solver',
      description: 'The matrix is not symmetric. GMRES needs less memory on a large solid.',
      choices: [
        { id: 'direct', label: 'Sparse LU' },
        { id: 'gmres', label: 'GMRES with incomplete LU' },
      ],
      default: 'direct',
    },
  },
  accepts,
  solve: async (...task) => (await import('./solve.ts')).solveTransport('condensed', ...task),
};

export const threeField: PhysicsMethod = {
  id: 'three-field',
  label: 'Dual mixed hybrid, three-field',
  description:
    'The same answer from the whole block system, with two traces and three multipliers on each interface face.',
  options: STABILISED,
  accepts,
  solve: async (...task) => (await import('./solve.ts')).solveTransport('threeField', ...task),
};
