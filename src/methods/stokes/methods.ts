import type { OptionSchema, OptionSpec } from '../../core/options.ts';
import type { PhysicsMethod } from '../../problem/physics.ts';
import { adaptiveOptions, ESTIMATE } from '../mhm/adaptivity.ts';
import { MACRO_OPTIONS, wholeNumber, WORKERS_OPTION } from '../mhm/options.ts';

function degreeOption(min: number, initial: number): OptionSpec {
  const description = 'k, the degree of the velocity.';
  return {
    kind: 'number',
    label: 'Degree',
    description,
    min,
    max: 5,
    integer: true,
    default: initial,
  };
}

const stabilisation: OptionSpec = {
  kind: 'number',
  label: 'Stabilisation',
  description:
    'm_k over the sharp constant of the inverse inequality on each cell. From 8 on the method is unstable. Degree 1 ignores it.',
  min: 0.01,
  max: 6,
  default: 2,
};

export const taylorHood: PhysicsMethod = {
  id: 'taylor-hood',
  label: 'Taylor-Hood',
  description:
    'Continuous velocities, and continuous pressures of one degree less. Stable as it stands.',
  options: { degree: degreeOption(2, 2) },
  accepts: () => true,
  solve: async (problem, context) =>
    (await import('./single-mesh/solve.ts')).solveSingleMesh(
      problem,
      { degree: Number(context.options.degree), stabilisation: 0 },
      context,
    ),
};

export const stabilised: PhysicsMethod = {
  id: 'usfem',
  label: 'Stabilised equal order (USFEM)',
  description:
    'Velocities and pressures of one degree, made stable by a multiple of the residual. It stays stable in tight rock.',
  options: { degree: degreeOption(1, 1), stabilisation },
  accepts: () => true,
  solve: async (problem, context) =>
    (await import('./single-mesh/solve.ts')).solveSingleMesh(
      problem,
      {
        degree: Number(context.options.degree),
        stabilisation: Number(context.options.stabilisation),
      },
      context,
    ),
};

const LINEAR = { option: 'pressure', among: ['continuous', 'discontinuous'] };
const BROKEN = { option: 'pressure', among: ['constant', 'discontinuous'] };

const PROJECTION_OPTIONS: OptionSchema = {
  pressure: {
    kind: 'choice',
    label: 'Pressure',
    description: 'The space of the pressure. The velocity is continuous and linear.',
    choices: [
      { id: 'constant', label: 'Constant (P1/P0)' },
      { id: 'continuous', label: 'Linear, continuous' },
      { id: 'discontinuous', label: 'Linear, discontinuous' },
    ],
    default: 'continuous',
  },
  form: {
    kind: 'choice',
    label: 'Stabilisation',
    description:
      'The consistent form penalises only the part of the pressure that the force does not explain.',
    choices: [
      { id: 'consistent', label: 'Consistent' },
      { id: 'unsimplified', label: 'Consistent, unsimplified' },
      { id: 'plain', label: 'Plain (Dohrmann-Bochev)' },
      { id: 'unstabilised', label: 'None' },
    ],
    default: 'consistent',
  },
  force: {
    kind: 'choice',
    label: 'Local pressure',
    description: 'How the pressure that balances the force inside a cell is found.',
    when: LINEAR,
    choices: [
      { id: 'mean', label: 'From the mean force' },
      { id: 'local', label: 'By a local solve' },
    ],
    default: 'mean',
  },
  alpha: {
    kind: 'number',
    label: 'Edge weight α',
    description: 'Multiplies the penalty on jumps across edges.',
    when: BROKEN,
    min: 1e-6,
    max: 100,
    default: 1,
  },
  correction: {
    kind: 'choice',
    label: 'Correction',
    description: 'What is added to the velocity to make its divergence zero in every cell.',
    when: BROKEN,
    choices: [
      { id: 'none', label: 'None' },
      { id: 'raviart-thomas', label: 'Raviart-Thomas' },
      { id: 'conforming', label: 'Continuous' },
    ],
    default: 'raviart-thomas',
  },
};

export const localProjection: PhysicsMethod = {
  id: 'local-projection',
  label: 'Local projection',
  description:
    'Linear velocities, stabilised by the pressure’s departure from its cell means and by jumps across edges. Two dimensions.',
  options: PROJECTION_OPTIONS,
  fields: [{ id: 'dye', label: 'Dye', type: 'scalar' }],
  accepts: ({ mesh }) => mesh.dimension === 2 || 'it needs a mesh in two dimensions',
  solve: async (problem, context) =>
    (await import('./projection/solve.ts')).solveProjection(problem, context),
};

const MULTISCALE_OPTIONS: OptionSchema = {
  ...MACRO_OPTIONS,
  degree: wholeNumber(
    'Face degree',
    'ℓ, of the traction on each piece of a macro face.',
    [0, 4],
    1,
  ),
  pieces: wholeNumber('Pieces per face', 'Along each direction of a macro face.', [1, 256], 1),
  multipliers: {
    kind: 'choice',
    label: 'Tractions',
    description: 'Whether the traction may jump between the pieces of one face.',
    choices: [
      { id: 'discontinuous', label: 'Discontinuous' },
      { id: 'continuous', label: 'Continuous on each face' },
    ],
    default: 'discontinuous',
    keepsMemory: true,
  },
  local: {
    kind: 'choice',
    label: 'Local solver',
    description: 'The elements inside the macro cells.',
    choices: [
      { id: 'taylor-hood', label: 'Taylor-Hood' },
      { id: 'usfem', label: 'Stabilised (USFEM)' },
    ],
    default: 'taylor-hood',
  },
  localDegree: wholeNumber(
    'Local degree',
    'k, of the velocity in the local problems. 0 picks one to suit the face degree.',
    [0, 6],
    0,
  ),
  refinement: wholeNumber(
    'Local refinement',
    'How often the local problems halve the cells of the mesh.',
    [0, 6],
    0,
  ),
  stabilisation: { ...stabilisation, when: { option: 'local', among: ['usfem'] } },
  adapt: {
    kind: 'choice',
    label: 'Adapt',
    description:
      'By faces, the macro cells stay and their faces gain pieces. By cells, every triangle or tetrahedron is a macro cell, and they multiply.',
    choices: [
      { id: 'faces', label: 'By faces' },
      { id: 'cells', label: 'By cells' },
    ],
    default: 'faces',
    keepsMemory: true,
  },
  ...adaptiveOptions(0.5),
  ...WORKERS_OPTION,
};

export const multiscale: PhysicsMethod = {
  id: 'mhm',
  label: 'Multiscale hybrid-mixed (MHM)',
  description:
    'Tractions on a coarse skeleton are the unknowns, and each macro cell solves for the flow that they drive. It estimates its error and can adapt.',
  options: MULTISCALE_OPTIONS,
  fields: [{ id: ESTIMATE, label: 'Error estimate', type: 'scalar', scale: 'log' }],
  accepts: () => true,
  solve: async (problem, context) =>
    (await import('./mhm/solve.ts')).solveStokesMultiscale(problem, context),
};
