import type { Scene } from '../../../scene/types.ts';

/** Meandering sands in a patchy floodplain, with a pressure drop from left to right. */
export const OPENING_SCENE: Scene = {
  version: 1,
  title: 'Buried river channels',
  mesh: { grid: [192, 120], size: [1.6, 1], cell: 'triangle' },
  permeability: {
    random: {
      seed: 7,
      covariance: 'matern',
      smoothness: 1.5,
      variance: 4,
      length: [0.2, 0.08],
      angle: 20,
    },
  },
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
};
