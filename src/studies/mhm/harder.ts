import type { Study } from '../types.ts';
import { fiveSpotRows } from './harder-five-spot.ts';
import { identityRows } from './harder-identities.ts';
import { logNormalRows, oscillatingRows } from './harder-rough.ts';
import { smoothRows } from './harder-smooth.ts';

const LOG_LOG = { xLabel: 'Squares along a side', yLabel: 'L2 error', logX: true, logY: true };

export const harderMhm: Study = {
  id: 'harder-mhm',
  title: 'The multiscale hybrid-mixed family for Darcy flow',
  citation:
    'C. Harder, D. Paredes and F. Valentin, A family of Multiscale Hybrid-Mixed finite element ' +
    'methods for the Darcy equation with rough coefficients, J. Comput. Phys. 245 (2013), section 5',
  plots: [
    { id: 'pressure', title: 'Pressure, smooth case', ...LOG_LOG },
    { id: 'velocity', title: 'Velocity, smooth case', ...LOG_LOG },
    {
      id: 'energy',
      title: 'Energy, log-normal rock',
      xLabel: 'Global unknowns',
      yLabel: 'Over the conforming energy',
      logX: true,
    },
  ],
  scene: {
    version: 1,
    title: 'An oscillating permeability',
    description: 'Each coarse square holds one period of the rock. Compare with coarse RT0.',
    mesh: { grid: [128, 128], cell: 'triangle' },
    permeability:
      '(2 + 1.8*sin(32*pi*x)) / (2 + 1.8*sin(32*pi*y)) + (2 + 1.8*sin(32*pi*y)) / (2 + 1.8*cos(32*pi*x))',
    source: '2*pi^2*cos(2*pi*x)*cos(2*pi*y)',
    solver: {
      method: 'mhm',
      options: { macroCells: 'triangles', boxes: 16, degree: 2, localDegree: 1 },
    },
    view: { field: 'pressure' },
  },

  async *run(context) {
    yield* identityRows(context);
    yield* smoothRows(context);
    yield* fiveSpotRows(context);
    yield* oscillatingRows(context);
    yield* logNormalRows(context);
  },
};
