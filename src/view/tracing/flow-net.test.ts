import { expect, test } from 'vitest';
import { flowOn } from '../../analysis/testing/flows.ts';
import { mappedMesh } from '../../analysis/testing/meshes.ts';
import { type FlowNet, flowNet } from './flow-net.ts';

const levels = (segments: Float64Array, axis: number) =>
  [...new Set(segments.filter((_, k) => k % 2 === axis).map((x) => Number(x.toFixed(4))))].sort();

test.each(['triangle', 'quadrilateral'] as const)(
  'uniform flow on %s cells has a net of squares',
  async (name) => {
    const mesh = mappedMesh(name, 7, (x, y) => [x, 0.6 * y, 0]);
    const net = flowNet(await flowOn(mesh, { permeability: () => 3 }), 5) as FlowNet;
    expect(net).toMatchObject({
      square: true,
      tubes: expect.closeTo(3, 9),
      tubeFlow: expect.closeTo(0.6, 9),
    });
    expect(levels(net.equipotentials, 0)).toEqual([0.2, 0.4, 0.6, 0.8]);
    expect(levels(net.flowLines, 1)).toEqual([0.2, 0.4]);
  },
);

test('without a prevailing rock, the tubes share the flow equally', async () => {
  const mesh = mappedMesh('quadrilateral', 3, (x, y) => [x, 3 * y, 0]);
  const net = flowNet(await flowOn(mesh, { permeability: (_, y) => Math.ceil(y) }), 2) as FlowNet;
  expect(net.square).toBe(false);
  expect(levels(net.flowLines, 1)).toEqual([2]);
});
