import type { Study } from '../types.ts';
import { exactRows, sharedLineRows } from './exact.ts';
import { convergenceRows, networkRows } from './random.ts';
import { networkScene } from './scenes.ts';

export const pichotMortar: Study = {
  id: 'pichot-mortar',
  title: 'Mortars on stochastic fracture networks',
  citation:
    'G. Pichot, J. Erhel and J.-R. de Dreuzy, A generalized mixed hybrid mortar method for solving ' +
    'flow in stochastic discrete fracture networks, SIAM J. Sci. Comput. 34 (2012), doi:10.1137/100804383.',
  plots: [
    {
      id: 'convergence',
      title: 'Distance from the heads at step 0.05',
      xLabel: 'Mesh step',
      yLabel: 'Mean relative L² distance',
      logY: true,
    },
  ],
  scene: networkScene(1, 100, 5, { cellSize: 0.08 }),

  async *run(context) {
    yield* exactRows(context);
    yield* sharedLineRows(context);
    yield* networkRows(context);
    yield* convergenceRows(context);
  },
};
