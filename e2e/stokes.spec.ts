import { expect, test } from './support/index.ts';
import { paintAndCompare } from './support/physics.ts';

const channel = {
  version: 1,
  mesh: { grid: [16, 8], size: [2, 1] },
  conditions: { xmin: { pressure: 24 }, xmax: { pressure: 0 } },
};

test('a viscous blob slows Stokes flow', { tag: '@no-webgpu' }, async ({ app }) => {
  const { before, after } = await paintAndCompare(app, { ...channel, physics: 'stokes' }, [
    [1, 0.1],
    [1, 0.6],
  ]);
  expect(before.Dissipation).toBeCloseTo(24, 6);
  expect(after.Dissipation).toBeLessThan(0.9 * before.Dissipation);
});

test(
  'a painted channel speeds up multiscale Brinkman flow',
  { tag: '@no-webgpu' },
  async ({ app }) => {
    const scene = {
      ...channel,
      physics: 'brinkman',
      permeability: 1e-5,
      solver: { method: 'mhm', options: { boxes: 4, pieces: 2 } },
    };
    const { before, after } = await paintAndCompare(
      app,
      scene,
      [
        [0.1, 0.56],
        [1.9, 0.56],
      ],
      { value: 1000 },
    );
    expect(after.Inflow).toBeGreaterThan(1.5 * before.Inflow);
  },
);
