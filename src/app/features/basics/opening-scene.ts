import type { Coefficient, Scene } from '../../../scene/types.ts';

const SMALL_SCREEN = Math.min(globalThis.innerWidth, globalThis.innerHeight) < 500;

function sediment(seed: number, mean: number, variance: number, length: number[]): Coefficient {
  return {
    random: { seed, covariance: 'matern', smoothness: 1.5, mean, variance, length, angle: 12 },
  };
}

/** Meandering sands in a patchy floodplain, with a pressure drop from left to right. */
export const OPENING_SCENE: Scene = {
  version: 1,
  title: 'Buried river channels',
  mesh: { grid: [272, 160], size: [1.7, 1], cell: 'quadrilateral' },
  permeability: {
    channels: {
      seed: 3,
      count: 3,
      width: 0.085,
      amplitude: 0.15,
      wavelength: 0.8,
      angle: 14,
      inside: sediment(2, 12, 0.6, [0.12, 0.06]),
      outside: sediment(7, 0.6, 1.8, [0.16, 0.06]),
    },
  },
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
  view: { streamlines: true, streamlineCount: SMALL_SCREEN ? 12 : 24, arrows: false },
};
