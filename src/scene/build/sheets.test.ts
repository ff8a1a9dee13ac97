import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { equalFluxSeeds } from '../../analysis/streamlines/seeds.ts';
import { Tracer } from '../../analysis/streamlines/tracer.ts';
import { poreVolume } from '../../analysis/supply.ts';
import { CancelledError } from '../../core/errors.ts';
import { page } from '../../studies/vohralik/book.ts';
import { runAt } from '../sweep/plan.ts';
import { solveRun } from '../sweep/run.ts';
import { buildWith, sceneWith, sessionOn, solveWith } from '../testing/scenes.ts';
import type { Scene } from '../types.ts';

const floor = page('floor', [0, 0], [1, 0]);
const island = {
  name: 'island',
  polygon: [
    [0.3, 0.3, 1],
    [0.6, 0.3, 1],
    [0.6, 0.6, 1],
  ],
};
const network = { seed: 1, count: 25, minLength: 0.5 };

describe.each(['fitted', 'staircase', 'voxels'] as const)('%s meshing', (meshing) => {
  const mesh = {
    polygons: [{ ...floor, aperture: 0.01, permeability: 300 }, island],
    meshing,
    cellSize: 0.1,
  };

  test('a fracture passes aperture × permeability, and one with no outlet is left out', async () => {
    const { summary, built, solution } = await solveWith({ mesh, porosity: 0.5 });
    expect(summary.inflow).toBeCloseTo(3, 6);
    expect(summary.equivalentPermeability).toBeCloseTo(3, 6);
    expect(poreVolume({ ...built, fields: solution })).toBeCloseTo(0.005, 12);
    expect(summary.notices).toContain(
      'Left out, as joined to no fixed pressure: 1 fracture ("island").',
    );
  });

  test('a source with no outlet is refused by name', async () => {
    await expect(
      solveWith({ mesh, source: { regions: { island: 1 }, default: 0 } }),
    ).rejects.toThrow(/^"island" has a source but no outlet/);
  });
});

test('whichever fracture of a network is given a source, its water leaves or it is refused by name', async () => {
  const session = sessionOn();
  const scene = sceneWith({
    mesh: { network: { seed: 4, count: 20, minLength: 0.3 }, cellSize: 0.1 },
  });
  const { regions } = (await session.build(scene)).problem.mesh;
  expect(new Set(regions.map(({ members }) => members.length > 0)).size).toBe(2);
  for (const { name, members } of regions) {
    const solving = session.solve({ ...scene, source: { regions: { [name]: 1 }, default: 0 } });
    if (members.length === 0)
      await expect(solving).rejects.toThrow(`"${name}" has a source but no outlet`);
    else expect((await solving).summary.flow.all).toBeGreaterThan(1e-3);
  }
});

test('an edit that leaves the cluster alone keeps the mesh', async () => {
  const session = sessionOn();
  const scene = sceneWith({ mesh: { polygons: [floor, island] } });
  const { mesh } = (await session.build(scene)).problem;
  expect(
    (await session.build({ ...scene, boundary: { xmin: { pressure: 2 } } })).problem.mesh,
  ).toBe(mesh);
});

describe('edges joined by table', () => {
  const apart = [
    page('a', [0, 0], [1, 0], ['in', '', 'a end', '']),
    page('b', [1.5, 1], [1.5, 3], ['b start', '', 'out', '']),
  ];
  const boundary = { in: { pressure: 3 }, out: { pressure: 0 } };

  test.each(['auto', 'saddle-point', 'condensed', 'crouzeix-raviart', 'mortar'])(
    '%s passes water between sheets that lie apart',
    async (method) => {
      const mesh = { polygons: apart, cellSize: 0.25, joins: [['a end', 'b start']] };
      const { summary, built, solution } = await solveWith({ mesh, boundary, solver: { method } });
      expect(summary.inflow).toBeCloseTo(1, 7);
      const flow = { problem: built.problem, fields: solution };
      const { points, times } = new Tracer(flow).trace(equalFluxSeeds(flow, 7)[1]);
      expect(times.at(-1)).toBeCloseTo(3, 6);
      expect(points.at(-3)).toBeCloseTo(points[0], 6);
    },
  );

  test('two sides of a grid make it periodic', async () => {
    const scene: Partial<Scene> = {
      mesh: { grid: [8, 8], joins: [['ymin', 'ymax']] },
      permeability: [
        [2, 1],
        [1, 2],
      ],
    };
    expect((await solveWith(scene)).summary.flow.xmax).toBeCloseTo(2, 7);
    await expect(solveWith({ ...scene, solver: { method: 'stream-function' } })).rejects.toThrow(
      /joined by table/,
    );
  });

  test('points pick single edges', async () => {
    const mesh = {
      polygons: apart,
      divisions: 1,
      joins: [
        [
          [0.5, 1, 0],
          [0.5, 1.5, 1],
        ],
      ],
    };
    expect((await solveWith({ mesh, boundary })).summary.inflow).toBeCloseTo(1, 7);
  });
});

test.each<[Scene['mesh'], RegExp]>([
  [{ network: { ...network, exponent: 1 } }, /mesh.network.exponent: must be above 1/],
  [{ network: { ...network, count: 1e6 } }, /1,000,000 fractures; the limit/],
  [{ network, cellSize: 1e-5 }, /the limit is 4,000,000 cells/],
  [{ network, cellSizes: { 'fractur 1': 1 } }, /unknown fracture "fractur 1"/],
  [
    { polygons: [floor], box: { min: [2, 2, 2], max: [3, 3, 3] } },
    /no fracture has any area within the box/,
  ],
  [{ polygons: [{ ...floor, sides: ['a'] }] }, /polygons\[0\].sides: needs 4 names/],
  [
    { polygons: [floor, page('wall', [0.5, -1], [0.5, 1])], divisions: 2 },
    /"floor" and "wall" meet other than along a whole side/,
  ],
  [
    { polygons: [floor], box: { min: [-1, 0, -1], max: [1, 1, 1] } },
    /"xmin" has no boundary faces: no fracture ends there/,
  ],
  [{ grid: [4, 8], joins: [['xmin', 'ymin']] }, /"xmin" and "ymin" have 8 and 4 edges/],
])('the mesh %j is refused', (mesh, message) =>
  expect(buildWith({ mesh })).rejects.toThrow(message),
);

test('a sweep draws another network for each seed, and gives its permeability', async () => {
  const scene = sceneWith({ mesh: { network, cellSize: 0.12 } });
  const found = [];
  for (const run of [0, 1, 2]) {
    const { row } = await solveRun(sessionOn(), scene, runAt({ seeds: [1, 2, 1] }, run));
    expect(row.effectivePermeability).toBeCloseTo(row.summary?.flow.xmax ?? NaN, 12);
    found.push(row.effectivePermeability);
  }
  expect([found[1] === found[0], found[2] === found[0]]).toEqual([false, true]);
});

test('meshing reports its progress and can be cancelled', async () => {
  const stop = new AbortController();
  const onProgress = ({ fraction = 0 }: { fraction?: number }) => fraction > 0.5 && stop.abort();
  const building = sessionOn().build(sceneWith({ mesh: { network } }), {
    signal: stop.signal,
    onProgress,
  });
  await expect(building).rejects.toThrow(CancelledError);
});

const FIELD = `${process.env.DARCYLAB_DATA}/data/fractures/3d/case4_field_network.csv`;

test.skipIf(!existsSync(FIELD))(
  'the 52 fractures of a field case pass the same flow, fitted or not',
  async () => {
    const flows = [];
    for (const meshing of ['fitted', 'staircase'] as const) {
      const { summary } = await solveWith(
        {
          mesh: { polygons: { file: 'field.csv' }, meshing, cellSize: 30 },
          boundary: { zmin: { pressure: 1 }, zmax: { pressure: 0 } },
        },
        { 'field.csv': readFileSync(FIELD) },
      );
      expect(summary.converged).toBe(true);
      flows.push(summary.inflow);
    }
    expect(Math.abs(flows[1] / flows[0] - 1)).toBeLessThan(0.05);
  },
);
