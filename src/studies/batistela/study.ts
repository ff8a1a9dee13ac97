import type { Study } from '../types.ts';
import { cornerPeak, reservoir } from './adaptivity.ts';
import { checkerboard, conventions, reentrantCorner, smooth } from './estimates.ts';

export const batistelaEstimator: Study = {
  id: 'batistela-estimator',
  title: 'An error bound and adaptivity for MHM-H(div)',
  citation:
    'G. A. Batistela, A posteriori error estimation for the multiscale hybrid-mixed finite element ' +
    'method, MSc dissertation, University of Campinas, 2023.',
  plots: [
    {
      id: 'smooth',
      title: 'Table 1 with k = 1 and interior degree 2',
      xLabel: 'Macro cells a side',
      yLabel: 'Error and η_P',
      logX: true,
      logY: true,
    },
    {
      id: 'peak',
      title: 'The corner peak',
      xLabel: 'Global unknowns',
      yLabel: 'Error',
      logX: true,
      logY: true,
    },
    {
      id: 'reservoir',
      title: 'The channelled reservoir',
      xLabel: 'Global unknowns',
      yLabel: 'Estimate',
      logX: true,
      logY: true,
    },
  ],
  scene: {
    version: 1,
    title: 'A peak in the corner',
    mesh: { grid: [48, 48], cell: 'quadrilateral' },
    permeability: 1,
    source:
      '-((18 + 60*x - 100*x^2)*y*(1 - y) + (18 + 60*y - 100*y^2)*x*(1 - x))*exp(10*x + 10*y)/537930',
    boundary: { all: { pressure: 0 } },
    solver: { method: 'mhm-hdiv-faces', options: { boxes: 3, steps: 3 } },
    view: { field: 'pressure' },
  },
  async *run(context) {
    for (const part of [
      smooth,
      conventions,
      reentrantCorner,
      checkerboard,
      cornerPeak,
      reservoir,
    ]) {
      yield* part(context);
    }
  },
};
