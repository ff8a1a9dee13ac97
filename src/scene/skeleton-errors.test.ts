import { expect, test } from 'vitest';
import { adaptUntil, type ErrorPoint, measureRoutes } from './skeleton-errors.ts';
import { sceneWith, sessionOn } from './testing/scenes.ts';

const rough = (method, options, changes = {}) =>
  sceneWith({
    mesh: { grid: [8, 8], cell: 'quadrilateral' },
    permeability: { random: { seed: 1, variance: 3, length: 0.15 } },
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    solver: { method, options: { boxes: 2, ...options } },
    ...changes,
  });

async function measure(scene, steps) {
  const points: ErrorPoint[] = [];
  const routes = [{ label: 'Pieces', steps }];
  const fine = { method: 'hybrid' };
  const study = await measureRoutes(sessionOn(), scene, fine, routes, (p) => points.push(p));
  return { ...study, points };
}

test('the error vanishes at the finest skeleton, where the route ends', async () => {
  const steps = [1, 2, 4, 8, 16].map((pieces) => ({ pieces }));
  const { points, faults } = await measure(rough('mhm-rt0', { degree: 0 }), steps);
  expect(points.map(({ unknowns }) => unknowns)).toEqual([12, 20, 36]);
  expect(points[2].error).toBeLessThan(1e-6);
  expect(points[2].flowShare).toBeCloseTo(1, 6);
  expect(faults).toEqual([]);
});

test('two layers that must share one flux have the error that their contrast gives', async () => {
  // With one cell along the flow, each carries the mean flux: u = 3/2 against 3 and 1.
  const layers = {
    mesh: { grid: [1, 2], size: [1, 1], cell: 'quadrilateral' },
    permeability: 'y < 0.5 ? 3 : 1',
  };
  const { points } = await measure(rough('mhm-rt0', { boxes: 1, degree: 0 }, layers), [{}]);
  expect(points[0].flowShare).toBeCloseTo(0.75, 8);
  expect(points[0].error).toBeCloseTo(0.5, 8);
});

test('a step that cannot be solved ends its route, and keeps the points before it', async () => {
  const { points, faults } = await measure(rough('mhm-rt0', {}), [
    {},
    { pieces: 0 },
    { pieces: 2 },
  ]);
  expect(points).toHaveLength(1);
  expect(faults).toEqual([expect.stringContaining('"pieces" must be')]);
});

test('an adaptive run stops once it has enough unknowns', async () => {
  const scene = rough('mhm-hdiv-faces', { threshold: 0, boundaryFaces: 'coarse' });
  const trail = await adaptUntil(sessionOn(), scene, { unknowns: 30, steps: 9 });
  expect(trail.map(({ unknowns }) => unknowns)).toEqual([20, 36]);
});
