import { expect, test, vi } from 'vitest';
import { describePhysics } from '../../../methods/physics/describe.ts';
import { echo } from '../../../methods/physics/testing/echo.ts';
import { sceneWith } from '../../../scene/testing/scenes.ts';
import { stretchScene, withAxes } from './resize.ts';

vi.mock('../../api.ts', () => ({}));

const flat = sceneWith({
  physics: 'echo',
  coefficients: { push: [1, 2], tone: [3, 4], spread: [5, 6] },
  conditions: {
    xmin: { spring: { rest: [7, 8] } },
    part: {
      along: [
        [1, 0],
        [1, 0.5],
      ],
      pull: [9, 'y'],
    },
  },
});

test('a third axis adds to vectors and tensors, and not to complex numbers', () => {
  const physics = describePhysics(echo);
  const solid = withAxes(flat, { grid: [2, 2, 2] }, 3, physics);
  expect(solid.coefficients).toEqual({ push: [1, 2, 0], tone: [3, 4], spread: [5, 6, 6] });
  expect(solid.conditions).toMatchObject({
    xmin: { spring: { rest: [7, 8] } },
    part: { pull: [9, 'y', 0] },
  });
  expect(withAxes(solid, flat.mesh, 2, physics)).toEqual(flat);
});

test('a stretch of any physics follows the domain', () => {
  expect(stretchScene(flat, [3, 2]).conditions?.part.along).toEqual([
    [3, 0],
    [3, 1],
  ]);
});
