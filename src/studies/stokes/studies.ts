import type { Study } from '../types.ts';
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

export const STOKES_STUDIES: readonly Study[] = [barrenecheaLocalProjection];
