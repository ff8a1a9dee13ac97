import type { Study } from '../types.ts';
import { throughFlowScene } from './block.ts';
import { conditioningRows, contrastRows, equivalenceRows } from './conditioning.ts';
import { needleRows, pinchedRows } from './flat-triangles.ts';

const LOG_LOG = { yLabel: 'Condition number', logX: true, logY: true };

export const hoteitReliability: Study = {
  id: 'hoteit-reliability',
  title: 'Round-off in mixed and mixed-hybrid solves',
  citation:
    'H. Hoteit, J. Erhel, R. Mosé, B. Philippe and Ph. Ackerer, Numerical reliability for mixed ' +
    'methods applied to flow problems in porous media, Computational Geosciences 6 (2002) 161-194.',
  plots: [
    {
      id: 'residual',
      title: 'Contrast ruins the hybrid fluxes',
      xLabel: 'Contrast',
      yLabel: 'log₁₀ worst relative cell residual',
      logX: true,
    },
    { id: 'contrast', title: 'Every form feels the contrast', xLabel: 'Contrast', ...LOG_LOG },
    {
      id: 'storage',
      title: 'Only the flux Schur form needs storage',
      xLabel: 'Storage in the block',
      ...LOG_LOG,
    },
    {
      id: 'inverse',
      title: 'Inverting a needle',
      xLabel: 'ε',
      yLabel: 'log₁₀ relative error',
      logX: true,
    },
  ],
  scene: {
    ...throughFlowScene(1e14),
    solver: { method: 'textbook-hybrid' },
    view: { field: 'defect' },
  },

  async *run(context) {
    yield* equivalenceRows(context);
    yield* conditioningRows(context);
    yield* needleRows();
    yield* pinchedRows(context);
    yield* contrastRows(context);
  },
};
