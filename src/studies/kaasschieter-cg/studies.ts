import type { Scene } from '../../scene/types.ts';
import type { Study } from '../types.ts';

const THESIS =
  'E. F. Kaasschieter, Preconditioned conjugate gradients and mixed-hybrid finite elements for ' +
  'the solution of potential flow problems, thesis, TU Delft, 1990';

const SQUARE: Pick<Scene, 'version' | 'mesh'> = {
  version: 1,
  mesh: { grid: [30, 30], cell: 'triangle', diagonal: 'down' },
};
const FIXED: Pick<Scene, 'source' | 'boundary'> = { source: 1, boundary: { all: { pressure: 0 } } };

const termination: Study = {
  id: 'kaasschieter-termination',
  title: 'Stopping conjugate gradients on the error',
  citation: `${THESIS}, part I (BIT 28, 1988)`,
  plots: ['Laplacian', 'Close pair'].map((id) => ({
    id,
    title: `${id}: the bound holds once μ is the lower curve`,
    xLabel: 'Step',
    yLabel: 'Eigenvalue',
    logY: true,
  })),
  scene: {
    ...SQUARE,
    ...FIXED,
    permeability: 1,
    solver: { method: 'hybrid', options: { preconditioner: 'none', stop: 'error' } },
  },
  async *run(context) {
    yield* (await import('./termination.ts')).terminationRows(context);
  },
};

const singular: Study = {
  id: 'kaasschieter-singular',
  title: 'Conjugate gradients on a singular system',
  citation: `${THESIS}, part II (J. Comput. Appl. Math. 24, 1988)`,
  plots: [
    {
      id: 'errors',
      title: 'With a load outside the range',
      xLabel: 'Step',
      yLabel: 'Relative error in energy',
      logY: true,
    },
  ],
  scene: {
    ...SQUARE,
    permeability: 1,
    boundary: { xmin: { flux: 1 }, ymin: { flux: 1 }, xmax: { flux: -1 }, ymax: { flux: -1 } },
    solver: { method: 'hybrid', options: { preconditioner: 'ic' } },
  },
  async *run(context) {
    yield* (await import('./singular.ts')).singularRows(context);
  },
};

const preconditioning: Study = {
  id: 'kaasschieter-preconditioning',
  title: 'Incomplete and element-by-element factorisations on a rhombus',
  citation: `${THESIS}, part III, Tables II to IV`,
  plots: [
    {
      id: 'angles',
      title: 'Dirichlet problem, linear triangles',
      xLabel: 'Angle, degrees',
      yLabel: 'Iterations',
    },
  ],
  scene: {
    ...SQUARE,
    ...FIXED,
    // The rhombus of 150°, mapped to the square.
    permeability: [
      [2, 'sqrt(3)'],
      ['sqrt(3)', 2],
    ],
    solver: {
      method: 'hybrid',
      options: { preconditioner: 'fep', stop: 'energy-error' },
    },
  },
  async *run(context) {
    yield* (await import('./preconditioning.ts')).preconditioningRows(context);
    yield* (await import('./fep-spectrum.ts')).fepSpectrumRows(context);
  },
};

export const KAASSCHIETER_CG: readonly Study[] = [termination, singular, preconditioning];
