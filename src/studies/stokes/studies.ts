import type { Study } from '../types.ts';
import { cavityScene } from './cavity.ts';
import { estimatorRows } from './estimator.ts';
import { multiscaleRows } from './multiscale.ts';
import { projectionRows } from './projection.ts';
import { vortexScene } from './vortex.ts';

const LOG_LOG = { logX: true, logY: true };

const barrenecheaLocalProjection: Study = {
  id: 'barrenechea-local-projection',
  title: 'Consistent local projection elements for Stokes flow',
  citation:
    'G. R. Barrenechea and F. Valentin, Consistent local projection stabilized finite element ' +
    'methods, SIAM J. Numer. Anal. 48 (2010), 1801-1825',
  plots: [
    {
      id: 'velocity',
      title: 'Velocity',
      xLabel: 'Squares along a side',
      yLabel: 'Error in L2',
      ...LOG_LOG,
    },
    {
      id: 'pressure',
      title: 'Pressure',
      xLabel: 'Squares along a side',
      yLabel: 'Error in L2',
      ...LOG_LOG,
    },
  ],
  scene: { ...vortexScene(16), solver: { method: 'local-projection' } },
  run: projectionRows,
};

const arayaStokesBrinkman: Study = {
  id: 'araya-stokes-brinkman',
  title: 'Multiscale hybrid-mixed methods for Stokes and Brinkman flow',
  citation:
    'R. Araya, C. Harder, A. H. Poza and F. Valentin, Multiscale hybrid-mixed methods for the ' +
    'Stokes and Brinkman equations: a priori analysis, preprint hal-04425367v1 (2024)',
  plots: [
    {
      id: 'routes',
      title: 'Three ways to refine',
      xLabel: 'Unknowns',
      yLabel: 'Error of u in H1',
      ...LOG_LOG,
    },
    { id: 'viscosity', title: 'Vanishing viscosity', xLabel: 'ν', yLabel: 'Error', ...LOG_LOG },
    {
      id: 'reservoir',
      title: 'Reservoir',
      xLabel: 'Pieces on each edge',
      yLabel: 'Gap in the pressure',
      ...LOG_LOG,
    },
  ],
  scene: {
    ...vortexScene(4),
    solver: {
      method: 'mhm',
      options: { macroCells: 'cells', refinement: 1, pieces: 2, local: 'usfem', localDegree: 3 },
    },
  },
  run: multiscaleRows,
};

const arayaEstimator: Study = {
  id: 'araya-stokes-estimator',
  title: 'A two-level error estimator for Stokes and Brinkman flow',
  citation:
    'R. Araya, R. Rebolledo and F. Valentin, On a multiscale a posteriori error estimator for the ' +
    'Stokes and Brinkman equations, IMA J. Numer. Anal. 41 (2021), 344-380',
  plots: [
    {
      id: 'smooth',
      title: 'Table 1, l = 1',
      xLabel: '1/H',
      yLabel: 'Error and estimates',
      ...LOG_LOG,
    },
    {
      id: 'cavity',
      title: 'Adapting in the cavity',
      xLabel: 'Unknowns',
      yLabel: 'Estimate',
      ...LOG_LOG,
    },
    {
      id: 'reservoir',
      title: 'Reservoir, in the full study',
      xLabel: 'Multipliers',
      yLabel: 'Gap in the pressure',
      ...LOG_LOG,
    },
  ],
  scene: {
    ...cavityScene(4),
    solver: {
      method: 'mhm',
      options: { macroCells: 'cells', degree: 0, local: 'usfem', steps: 6 },
    },
  },
  run: estimatorRows,
};

export const STOKES_STUDIES: readonly Study[] = [
  barrenecheaLocalProjection,
  arayaStokesBrinkman,
  arayaEstimator,
];
