import type { Study } from '../types.ts';
import { randomMedium, smooth, steep } from './comparison.ts';
import { identities } from './identities.ts';
import { oscillatoryWell, radialWell } from './well.ts';

export const duranHdiv: Study = {
  id: 'duran-mhm-hdiv',
  title: 'MHM with mixed local solvers',
  citation:
    'O. Duran, P. R. B. Devloo, S. M. Gomes and F. Valentin, A multiscale hybrid method for Darcy’s ' +
    'problems using mixed finite element local solvers, Comput. Methods Appl. Mech. Engrg. 354 ' +
    '(2019) 213-244.',
  plots: [
    {
      id: 'smooth',
      title: 'The smooth solution, with 2 × 2 micro cells and no enrichment',
      xLabel: 'Macro cells a side',
      yLabel: 'Flux error',
      logX: true,
      logY: true,
    },
    {
      id: 'well',
      title: 'The well, on one fine mesh',
      xLabel: 'Global unknowns',
      yLabel: 'Flux error over that of the fine solution',
      logX: true,
      logY: true,
    },
  ],
  scene: {
    version: 1,
    title: 'A smooth random medium',
    mesh: { grid: [128, 32], size: [4, 1], cell: 'quadrilateral' },
    permeability: {
      random: { seed: 1, mean: 1, variance: 1, length: 0.25, covariance: 'gaussian' },
    },
    boundary: { xmin: { pressure: 4 }, xmax: { pressure: 0 } },
    solver: { method: 'mhm-hdiv', options: { boxes: 16 } },
  },
  async *run(context) {
    for (const part of [identities, smooth, steep, randomMedium, radialWell, oscillatoryWell]) {
      yield* part(context);
    }
  },
};
