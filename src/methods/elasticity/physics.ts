import type { Physics, PhysicsMethod } from '../../problem/physics.ts';
import { acceptsMacroCells, WORKERS_OPTION } from '../mhm/options.ts';
import { CONFORMING_OPTIONS, multiscaleOptions } from '../nodal/options.ts';

const multiscale: PhysicsMethod = {
  id: 'mhm',
  label: 'MHM',
  description:
    'A few tractions on each coarse face, and rigid motions. Every macro cell balances its forces and moments.',
  options: {
    ...multiscaleOptions('traction', 1),
    tractions: {
      kind: 'choice',
      label: 'Tractions',
      description: 'The traces of rigid motions are the fewest that hold a macro cell still.',
      choices: [
        { id: 'polynomial', label: 'Polynomials' },
        { id: 'rigid', label: 'Rigid motions' },
      ],
      default: 'polynomial',
    },
    clamp: {
      kind: 'choice',
      label: 'Given displacements',
      description: 'Built into the local spaces they hold exactly, and need no unknowns.',
      choices: [
        { id: 'local', label: 'In the local spaces' },
        { id: 'weak', label: 'Through tractions' },
      ],
      default: 'local',
    },
    ...WORKERS_OPTION,
  },
  accepts: acceptsMacroCells,
  solve: async (problem, context) =>
    (await import('./solve-multiscale.ts')).solveElasticMultiscale(problem, context),
};

const conforming: PhysicsMethod = {
  id: 'conforming',
  label: 'Conforming elements',
  description: 'Continuous displacements, on the scene’s cells or on a coarse grid.',
  options: CONFORMING_OPTIONS,
  accepts: acceptsMacroCells,
  solve: async (problem, context) =>
    (await import('./conforming.ts')).solveConforming(problem, context),
};

export const elasticity: Physics = {
  id: 'elasticity',
  label: 'Elasticity',
  description: 'Small strains of a solid: -div σ(u) = f + ρ g. In two dimensions, plane strain.',
  coefficients: [
    {
      id: 'young',
      label: 'Young’s modulus',
      type: 'scalar',
      default: 1,
      range: { above: 0, whyNotLess: 'For a void, cut a hole in the mesh.' },
      scale: 'log',
      slider: [1e-3, 1e3],
      brush: 0.05,
    },
    {
      id: 'poisson',
      label: 'Poisson’s ratio',
      type: 'scalar',
      default: 0.25,
      range: {
        above: -1,
        below: 0.5,
        whyNotLess: 'At -1 the shear modulus is infinite.',
        whyNotMore:
          'At 0.5 the solid is incompressible and Lamé’s λ is infinite, so displacements alone cannot describe it. Try 0.49.',
      },
      slider: [0, 0.49],
      brush: 0.45,
    },
    {
      id: 'density',
      label: 'Density',
      type: 'scalar',
      default: 1,
      range: { atLeast: 0, whyNotLess: 'For a pull against gravity, give a "force".' },
      slider: [0, 10],
      brush: 5,
    },
    { id: 'gravity', label: 'Gravity', type: 'vector', role: 'load', default: [0, 0, 0] },
    { id: 'force', label: 'Body force', type: 'vector', role: 'load', default: [0, 0, 0] },
  ],
  conditions: [
    { id: 'free', label: 'Free', description: 'No force acts on it.', values: [] },
    {
      id: 'displacement',
      label: 'Displacement',
      description: 'Zero is a clamp.',
      values: [{ id: 'displacement', label: 'Displacement', type: 'vector', default: [0, 0, 0] }],
    },
    {
      id: 'roller',
      label: 'Roller',
      description: 'It slides freely, but cannot move along its normal.',
      values: [],
    },
    {
      id: 'traction',
      label: 'Traction',
      description: 'A given force on a unit area, σ n.',
      values: [{ id: 'traction', label: 'Traction', type: 'vector', default: [0, -1, 0] }],
    },
  ],
  fields: [
    { id: 'displacement', label: 'Displacement', type: 'vector', role: 'displacement' },
    { id: 'stress', label: 'Stress', type: 'tensor', role: 'stress' },
  ],
  totals: [
    { id: 'displacement', label: 'Largest displacement' },
    { id: 'energy', label: 'Strain energy' },
  ],
  boundaryTotal: { label: 'Force', type: 'vector' },
  methods: [multiscale, conforming],
  // A cantilever, which sags by about a hundredth of its length.
  starter({ size, cellCount }) {
    const slenderness = size[0] / size[size.length - 1];
    const weight = Number((0.007 / (size[0] * (slenderness ** 2 + 1))).toPrecision(1));
    const lean = cellCount > (size.length > 2 ? 500 : 5000);
    return {
      left: { displacement: size.map(() => 0) },
      coefficients: { gravity: size.map((_, k) => (k === size.length - 1 ? -weight : 0)) },
      solver: lean ? { method: 'conforming', options: { degree: 1 } } : undefined,
    };
  },
  check: async (problem) => (await import('./supports.ts')).checkSupports(problem),
};
