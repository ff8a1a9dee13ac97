import type { Study } from '../types.ts';
import { layeredEarth } from './layered.ts';
import { closedForm, cures, matchedLayers } from './sketches.ts';
import { convergence, directions, pollution } from './uniform.ts';

export const chaumontFreletHelmholtz: Study = {
  id: 'chaumont-frelet-helmholtz',
  title: 'Multiscale waves in heterogeneous media',
  citation:
    'T. Chaumont-Frelet and F. Valentin, A multiscale hybrid-mixed method for the Helmholtz equation in heterogeneous domains, SIAM J. Numer. Anal. 58 (2020), 1029-1067.',
  plots: [
    {
      id: 'convergence',
      title: 'A plane wave',
      xLabel: 'Squares along a side',
      yLabel: 'Relative error',
      logX: true,
      logY: true,
    },
    {
      id: 'directions',
      title: 'Error by direction',
      xLabel: 'Degrees',
      yLabel: 'Relative L2 error',
      logY: true,
    },
    {
      id: 'layers',
      title: 'Dipping layers (stand-in)',
      xLabel: 'Unknowns on an edge: ℓ + 1, or p',
      yLabel: 'Error, %',
      logY: true,
    },
  ],
  scene: {
    version: 1,
    physics: 'helmholtz',
    title: 'A plane wave across coarse squares',
    mesh: { grid: [44, 44], size: [1, 1], cell: 'quadrilateral' },
    coefficients: { frequency: 10, incident: 1, direction: 45 },
    solver: { method: 'mhm', options: { boxes: 11, localDegree: 4, multipliers: 'oscillating' } },
  },
  async *run(context) {
    const parts = [
      convergence,
      pollution,
      directions,
      matchedLayers,
      cures,
      closedForm,
      layeredEarth,
    ];
    for (const part of parts) yield* part(context);
  },
};
