import { expect, test } from 'vitest';
import { solvePhysicsScene } from '../../scene/physics/solve.ts';
import { materialEdges } from './material-edges.ts';

async function edgesOf(young: string) {
  const { problem, solution } = await solvePhysicsScene({
    version: 1,
    physics: 'elasticity',
    mesh: { grid: [4, 2], cell: 'quadrilateral' },
    coefficients: { young },
    conditions: { all: { displacement: [2, 3] } },
    solver: { method: 'conforming' },
  });
  return materialEdges(problem, solution.fields.displacement);
}

test('a jump is outlined, and moves with the solid', async () => {
  const { ends, shifts } = await edgesOf('x < 0.5 ? 1 : 2');
  expect([...ends]).toEqual([0.5, 0, 0.5, 0.5, 0.5, 0.5, 0.5, 1]);
  shifts.forEach((shift, k) => expect(shift).toBeCloseTo(2 + (k % 2), 12));
});

test.each(['3 + x', '1000^(x + y)'])('%s is too smooth or too busy to outline', async (young) => {
  expect((await edgesOf(young)).ends).toHaveLength(0);
});
