import { solveTightly } from '../solve-scene.ts';
import type { Study } from '../types.ts';
import { adaptiveRows, CHANNELS } from './adaptive.ts';
import { smoothRows } from './smooth.ts';

export const barrenecheaFluxRecovery: Study = {
  id: 'barrenechea-flux-recovery',
  title: 'Flux recovery and an error bound for MHM',
  citation:
    'G. R. Barrenechea, L. Martins, W. Pereira and F. Valentin, An H(div, Ω)-conforming flux ' +
    'reconstruction for the Multiscale Hybrid-Mixed method, preprint',
  plots: [
    {
      id: 'bound',
      title: 'A smooth solution',
      xLabel: '1/n',
      yLabel: 'Energy norm',
      logX: true,
      logY: true,
    },
    {
      id: 'adaptive',
      title: 'Channels, standing in for SPE10',
      xLabel: 'Unknowns',
      yLabel: 'Bound',
      logX: true,
      logY: true,
    },
  ],
  scene: { ...CHANNELS, solver: { method: 'mhm-recovered', options: { degree: 0, steps: 3 } } },
  async *run(context) {
    yield* smoothRows(context);
    const fine = await solveTightly(
      { ...CHANNELS, solver: { method: context.full ? 'rt2' : 'rt1', tolerance: 1e-8 } },
      context,
    );
    yield* adaptiveRows(fine, context.full ? 9559 : 2500, context);
  },
};
