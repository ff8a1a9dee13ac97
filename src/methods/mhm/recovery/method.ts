import type { Method } from '../../../problem/types.ts';
import { adaptiveOptions } from '../adaptivity.ts';
import { LOCAL_DEGREE, SKELETON } from '../darcy/methods.ts';
import { choice, MACRO_OPTIONS, wholeNumber, WORKERS_OPTION } from '../options.ts';

export const recoveredFlux: Method = {
  id: 'mhm-recovered',
  label: 'MHM, recovered flux',
  description:
    'Primal MHM, with a velocity rebuilt to be continuous across every edge. That gives a bound ' +
    'on the error, and tells which macro cells to cut.',
  group: 'Multiscale',
  conservative: false,
  options: {
    ...MACRO_OPTIONS,
    degree: SKELETON.degree,
    refinement: SKELETON.refinement,
    ...LOCAL_DEGREE,
    raise: wholeNumber(
      'Recovery above ℓ',
      'The velocity is rebuilt in RT of degree ℓ plus this, up to k.',
      [0, 3],
      1,
    ),
    velocity: choice('Velocity', 'Which one is the answer.', {
      recovered: 'Recovered',
      raw: 'Raw, -K grad p',
    }),
    steps: adaptiveOptions(0).steps,
    bulk: {
      kind: 'number',
      label: 'Bulk',
      description:
        'A step cuts the fewest macro cells that hold this share of the squared estimate.',
      min: 0.01,
      max: 1,
      default: 0.5,
      keepsMemory: true,
    },
    means: choice('Means', 'Of the two fluxes on an edge, and of the pressures at a node.', {
      weighted: 'Weighted by K',
      plain: 'Plain',
    }),
    scale: choice('Scale of η₃', 'The length that weighs the cells’ imbalance.', {
      macro: 'Macro cells',
      micro: 'Each cell (no bound)',
    }),
    reference: choice('Measure the error', 'Against a fine solution, to set beside the bound.', {
      none: 'No',
      rt2: 'Against RT2',
    }),
    ...WORKERS_OPTION,
  },
  runsOnGpu: () => false,
  accepts: ({ mesh }) =>
    (mesh.dimension === 2 && mesh.axes.length === 2) || 'it needs a plane mesh',
  solve: async (problem, context) => (await import('./solve.ts')).solveRecovered(problem, context),
};
