/** Distorted cells, a rough tensor, both kinds of well, a source and every kind of condition. */
export const roughScene = (cell, n = 12) => ({
  mesh: { cell, grid: [n, n], jitter: 0.2 },
  permeability: { principal: ['exp(3*sin(9*x)*cos(7*y))', 0.5], angle: 30 },
  source: 'sin(5*x*y)',
  wells: [
    { at: [0.3, 0.7], rate: 0.4 },
    { at: [0.8, 0.3], pressure: -1, radius: 0.002 },
  ],
  boundary: {
    xmin: { pressure: '1 + y*y' },
    xmax: { robin: { conductance: 3, pressure: 'y' } },
    ymax: { flux: 'cos(6*x)' },
  },
});
