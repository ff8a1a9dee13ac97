import { expect, test } from 'vitest';
import { CancelledError } from '../core/errors.ts';
import { Pacer } from '../core/pacer.ts';
import { locatorOf } from '../mesh/locate.ts';
import { CELL_NAMES, unitMesh } from '../problem/testing/build-problem.ts';
import { breakthrough } from './breakthrough.ts';
import { flowOn, roughTensor } from './testing/flows.ts';
import { distortedMesh } from './testing/meshes.ts';
import { travelMap } from './travel-map.ts';

const mean = (values: ArrayLike<number>) =>
  Array.from(values).reduce((a, b) => a + b) / values.length;

test.each(CELL_NAMES)(
  'in uniform flow on %s cells, the time of flight is the distance',
  async (name) => {
    const flow = await flowOn(unitMesh(name, 4));
    const [age, remaining] = [await travelMap(flow, 'backward'), await travelMap(flow, 'forward')];
    age.times.forEach((time, cell) => {
      expect(time).toBeCloseTo(flow.problem.mesh.cellCentroids[3 * cell], 9);
      expect(time + remaining.times[cell]).toBeCloseTo(1, 9);
      expect(remaining.names[remaining.zones[cell]]).toBe('xmax');
    });
  },
);

test('a map on a small budget says so, and stays near the exact one', async () => {
  const flow = await flowOn(unitMesh('triangle', 40), { permeability: roughTensor });
  const exact = await travelMap(flow, 'backward');
  const shared = await travelMap(flow, 'backward', { budget: 16 * 3200 });
  expect([exact.exact, shared.exact]).toEqual([true, false]);
  expect(
    mean(shared.times.map((time, cell) => Math.abs(time / exact.times[cell] - 1))),
  ).toBeLessThan(0.05);
});

test('far upstream, a capture zone is as wide as the rate over the velocity', async () => {
  const mesh = unitMesh('quadrilateral', 61);
  const well = locatorOf(mesh).find([0.75, 0.5, 0]);
  const flow = await flowOn(mesh, {
    links: [{ cell: well, conductance: 1, pressure: -0.3 }],
    boundary: (x) => (x < 1e-9 ? { flux: -1 } : x > 1 - 1e-9 ? { pressure: 0 } : undefined),
  });
  const { zones, names } = await travelMap(flow, 'forward');
  const captured = zones.filter((zone, cell) => cell % 61 === 0 && names[zone] === 'well 1');
  expect(flow.fields.linkOutflow[0]).toBeGreaterThan(0.2);
  expect(Math.abs(captured.length / 61 - flow.fields.linkOutflow[0])).toBeLessThan(1 / 61);
});

test('two beds break through at their own times, with their shares of the flow', async () => {
  const flow = await flowOn(unitMesh('quadrilateral', 4), {
    permeability: (_, y) => (y < 0.5 ? 4 : 1),
  });
  const { outlets, turnoverTime } = await breakthrough(flow, 100);
  expect(outlets.map(({ name }) => name)).toEqual(['xmax']);
  outlets[0].arrivals.forEach((time, k) => expect(time).toBeCloseTo(k < 80 ? 0.25 : 1, 9));
  expect(turnoverTime).toBeCloseTo(0.4, 9);
});

test.each(CELL_NAMES)(
  'the mean arrival time on %s cells is pore volume over flow',
  async (name) => {
    const mesh = distortedMesh(name, 5);
    const flow = {
      ...(await flowOn(mesh, { permeability: roughTensor })),
      porosity: mesh.cellVolumes.map((_, k) => 0.2 + 0.1 * (k % 3)),
    };
    const { outlets, turnoverTime } = await breakthrough(flow, 4000);
    expect(Math.abs(mean(outlets[0].arrivals) / turnoverTime - 1)).toBeLessThan(0.01);
  },
);

test.each(CELL_NAMES)('even recharge on %s cells gives exponential transit times', async (name) => {
  // Haitjema's result for a groundwatershed. RT0 holds the exact velocity on boxes and nears it on the rest.
  const flow = await flowOn(unitMesh(name, 12), {
    source: () => 2,
    boundary: (x) => (x > 1 - 1e-9 ? { pressure: 0 } : undefined),
  });
  const [{ arrivals }] = (await breakthrough(flow, 4000)).outlets;
  for (const time of [0.2, 0.5, 1]) {
    expect(
      Math.abs(arrivals.findIndex((t) => t > time) / 4000 - (1 - Math.exp(-2 * time))),
    ).toBeLessThan(0.01);
  }
});

test('maps and curves can be cancelled', async () => {
  const flow = await flowOn(unitMesh('triangle', 4));
  const pacer = new Pacer(AbortSignal.abort());
  await expect(travelMap(flow, 'forward', { pacer })).rejects.toThrow(CancelledError);
  await expect(breakthrough(flow, 10, pacer)).rejects.toThrow(CancelledError);
});
