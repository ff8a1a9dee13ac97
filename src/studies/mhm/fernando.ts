import type { Study } from '../types.ts';
import { identityRows } from './fernando-identities.ts';
import { inclusionRows, layerRows, syntheticLayer } from './fernando-rough.ts';
import { meshBasedRows, spaceBasedRows } from './fernando-smooth.ts';

const AXES = { xLabel: 'Global unknowns', logX: true, logY: true };

export const fernandoPetrovGalerkin: Study = {
  id: 'fernando-petrov-galerkin',
  title: 'Petrov-Galerkin MHM on polytopes',
  citation:
    'H. Fernando, L. Martins, W. Pereira and F. Valentin, A Petrov-Galerkin Multiscale Hybrid-Mixed ' +
    'Method for the Darcy Equation on Polytopes, hal-03820365 (2022), section 6',
  plots: [
    { id: 'degree-0', title: 'Smaller cells or more pieces, ℓ = 0', yLabel: 'H1 error', ...AXES },
    { id: 'degree-1', title: 'Smaller cells or more pieces, ℓ = 1', yLabel: 'H1 error', ...AXES },
    { id: 'inclusions', title: 'Rings of K = 100,000', yLabel: 'Profile error', ...AXES },
    { id: 'layer', title: 'A synthetic layer', yLabel: 'Profile error', ...AXES },
  ],
  scene: {
    version: 1,
    title: 'A jigsaw of L-shapes',
    description:
      'The pressure jumps between macro cells. More pieces on each face close the cracks.',
    mesh: { grid: [36, 24], cell: 'triangle' },
    permeability: 1,
    source: '8*pi^2*sin(2*pi*x)*sin(2*pi*y)',
    boundary: { all: { pressure: 0 } },
    solver: { method: 'pgmhm', options: { macroCells: 'ells', boxes: 3, degree: 0 } },
    view: { field: 'pressure' },
  },

  async *run(context) {
    yield* identityRows(context);
    yield* meshBasedRows(context);
    yield* spaceBasedRows(context);
    yield* inclusionRows(context);
    yield* layerRows('synthetic layer', syntheticLayer(), context);
  },
};
