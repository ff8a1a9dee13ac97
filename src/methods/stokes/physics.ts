import type { CoefficientSpec, Physics, Site, Starter } from '../../problem/physics.ts';
import { localProjection, multiscale, stabilised, taylorHood } from './methods.ts';

const viscosity: CoefficientSpec = {
  id: 'viscosity',
  label: 'Viscosity',
  description: 'ν, the dynamic viscosity of the fluid.',
  type: 'scalar',
  default: 1,
  range: {
    above: 0,
    whyNotLess: 'A fluid without positive viscosity has no steady creeping flow.',
  },
  scale: 'log',
  slider: [1e-3, 1e4],
};

const force: CoefficientSpec = {
  id: 'force',
  label: 'Body force',
  description: 'f, the force on a unit volume, such as its weight.',
  type: 'vector',
  role: 'load',
  default: [0, 0, 0],
};

const shared: Omit<
  Physics,
  'id' | 'label' | 'description' | 'coefficients' | 'totals' | 'methods' | 'starter'
> = {
  conditions: [
    { id: 'wall', label: 'No-slip wall', description: 'The fluid is at rest on it.', values: [] },
    {
      id: 'slip',
      label: 'Slip wall',
      description: 'No flow crosses it, and it does not hold back the flow along it.',
      values: [],
    },
    {
      id: 'velocity',
      label: 'Velocity',
      description: 'An inlet, or a wall that moves.',
      values: [{ id: 'velocity', label: 'Velocity', type: 'vector', default: [1, 0, 0] }],
    },
    {
      id: 'flux',
      label: 'Normal flow',
      description: 'A velocity along the outward normal: negative flows in.',
      values: [{ id: 'flux', label: 'Outward velocity', type: 'scalar', default: -1 }],
    },
    {
      id: 'pressure',
      label: 'Open',
      description: 'The fluid comes and goes freely, against a pressure outside.',
      values: [{ id: 'pressure', label: 'Pressure', type: 'scalar', default: 0 }],
    },
    {
      id: 'traction',
      label: 'Traction',
      description: 'A given force on a unit area, (ν grad u - p I) n.',
      values: [{ id: 'traction', label: 'Traction', type: 'vector', default: [0, 0, 0] }],
    },
  ],
  fields: [
    { id: 'velocity', label: 'Velocity', type: 'vector', role: 'flow' },
    { id: 'pressure', label: 'Pressure', type: 'scalar', peaked: true },
    { id: 'vorticity', label: 'Vorticity', type: 'scalar', signed: true, peaked: true },
    { id: 'divergence', label: 'Divergence', type: 'scalar', signed: true, peaked: true },
    { id: 'stress', label: 'Stress', type: 'tensor' },
  ],
  boundaryTotal: { label: 'Outflow', type: 'scalar' },
  check: async (problem) => (await import('./check.ts')).checkFlow(problem),
};

const INFLOW = { id: 'inflow', label: 'Inflow' };
const DISSIPATION = { id: 'dissipation', label: 'Dissipation' };
const SPEED = { id: 'speed', label: 'Top speed' };
const PRESSURE_RANGE = { id: 'pressureRange', label: 'Pressure range' };

/** On more cells, Taylor-Hood elements would keep the brush waiting. */
const MANY_CELLS = 5000;

function quickSolver({ cellCount, size }: Site): Starter['solver'] {
  return cellCount * (size.length === 3 ? 30 : 1) > MANY_CELLS
    ? { method: stabilised.id }
    : undefined;
}

export const stokes: Physics = {
  ...shared,
  id: 'stokes',
  label: 'Stokes flow',
  description: 'Slow flow of a viscous fluid: -ν Δu + grad p = f, div u = 0.',
  coefficients: [{ ...viscosity, brush: 100 }, force],
  methods: [taylorHood, stabilised, localProjection, multiscale],
  totals: [DISSIPATION, SPEED, INFLOW, PRESSURE_RANGE],
  starter: (site) => ({ left: { flux: -1 }, right: { pressure: 0 }, solver: quickSolver(site) }),
};

export const brinkman: Physics = {
  ...shared,
  id: 'brinkman',
  label: 'Brinkman flow',
  description:
    'Flow through rock with open vugs and channels: -ν Δu + ν K⁻¹ u + grad p = f, div u = 0.',
  usesPermeability: true,
  coefficients: [viscosity, force],
  methods: [taylorHood, stabilised, multiscale],
  totals: [INFLOW, SPEED, DISSIPATION, PRESSURE_RANGE],
  starter: (site) => ({ left: { pressure: 1 }, right: { pressure: 0 }, solver: quickSolver(site) }),
};
