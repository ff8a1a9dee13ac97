import { describe, expect, test } from 'vitest';
import { probe } from '../../analysis/probe.ts';
import { equalFluxSeeds, seedAt } from '../../analysis/streamlines/seeds.ts';
import { Tracer } from '../../analysis/streamlines/tracer.ts';
import { poreVolume } from '../../analysis/supply.ts';
import { travelMap } from '../../analysis/travel-map.ts';
import { sceneWith, sessionOn, solveWith } from '../../scene/testing/scenes.ts';
import type { FractureSet, FracturesSpec, MeshSpec, Scene } from '../../scene/types.ts';
import { METHODS } from '../catalogue.ts';

const solver = { tolerance: 1e-11 };
const ALONG = [
  [0, 0.43],
  [1, 0.43],
];
const ACROSS = [
  [0.43, 0],
  [0.43, 1],
];
const FLAT = [
  [0, 0, 0.43],
  [1, 0, 0.43],
  [1, 1, 0.43],
  [0, 1, 0.43],
];
const UPRIGHT = FLAT.map(([x, y, z]) => [z, x, y]);
const COUPLINGS = ['conforming', 'compatible', 'naive', 'p0', 'p1'] as const;

async function solve(
  sets: FractureSet[],
  changes: Partial<Scene> = {},
  coupling?: FracturesSpec['coupling'],
) {
  const result = await solveWith({ fractures: { sets, coupling }, solver, ...changes });
  expect(result.summary.status).toBe('converged');
  return { ...result, flow: { problem: result.built.problem, fields: result.solution } };
}

describe.each<[string, MeshSpec]>([
  ['triangles', { grid: [6, 6], jitter: 0.2, seed: 1 }],
  ['squares', { grid: [5, 5], cell: 'quadrilateral' }],
  ['tetrahedra', { grid: [3, 3, 3], cell: 'tetrahedron' }],
  ['cubes', { grid: [3, 3, 3] }],
])('on %s', (_, mesh) => {
  const isSolid = 'grid' in mesh && mesh.grid.length === 3;
  const along = isSolid ? { polygon: FLAT } : { line: ALONG };
  const across = isSolid ? { polygon: UPRIGHT } : { line: ACROSS };

  test.each(['conforming', 'compatible', 'p1'] as const)(
    '%s puts a conduit in parallel with the rock',
    async (coupling) => {
      const { summary, built, solution } = await solve(
        [{ ...along, aperture: 0.01, permeability: 300 }],
        { mesh },
        coupling,
      );
      expect(summary.flow.xmax).toBeCloseTo(1 + 3, 7);
      const { cellCentroids } = built.problem.fractures!.layers[0].mesh;
      solution.layers![0].pressure.forEach((p, cell) =>
        expect(p).toBeCloseTo(1 - cellCentroids[3 * cell], 7),
      );
    },
  );

  test('a barrier is in series with it', async () => {
    const { summary } = await solve(
      [{ ...across, aperture: 0.01, permeability: 5, across: 0.0025 }],
      { mesh },
    );
    expect(summary.flow.xmax).toBeCloseTo(1 / (1 + 4), 9);
    expect(summary.fractures![0].pressure).toBeCloseTo(1 - (0.43 + 2) / 5, 9);
  });

  test.each(COUPLINGS)('%s passes all of a source to the rock', async (coupling) => {
    const { summary } = await solve(
      [{ ...across, aperture: 0.01, permeability: 100, source: 200 }],
      { mesh },
      coupling,
    );
    expect(summary.flow.xmin + summary.flow.xmax).toBeCloseTo(2, 9);
    expect(summary.fractures![0].exchange).toBeCloseTo(-2, 9);
  });
});

test('a plane that follows faces leaves the cubes whole', async () => {
  const polygon = UPRIGHT.map(([, y, z]) => [0.5, 3 * y - 1, z]);
  const { summary } = await solve([{ polygon, aperture: 0.01, permeability: 0.01 }], {
    mesh: { grid: [4, 4, 4] },
  });
  expect(summary.cells).toBe(64);
  expect(summary.flow.xmax).toBeCloseTo(0.5, 9);
});

test.each(COUPLINGS)('%s: a channel feeds its fracture as a fin does', async (coupling) => {
  // The fracture is held at 0 by its own conductance, so the channel's head is cosh(m(1 - x))/cosh m.
  const sets: FractureSet[] = [
    { polygon: FLAT, aperture: 1, permeability: 1e5, exchange: 1, ends: [{ pressure: 0 }] },
    {
      line: [
        [0, 0.37, 0.43],
        [1, 0.37, 0.43],
      ],
      aperture: 0.5,
      permeability: 2,
      exchange: 4,
      ends: [{ where: 'x < 0.5', pressure: 1 }],
    },
  ];
  const { summary } = await solveWith({
    mesh: { grid: [3, 3, 3] },
    boundary: {},
    fractures: { sets, coupling, cellSize: 0.05 },
  });
  expect(summary.flow['ends of channel 2']).toBeCloseTo(-2 * Math.tanh(2), 2);
  expect(summary.flow['ends of fracture 1']).toBeCloseTo(2 * Math.tanh(2), 2);
});

test('a barrier plugs a conduit that it crosses, but not one that it ends on', async () => {
  const flowWith = async (top: number) => {
    const sets = [
      { line: ALONG, aperture: 1e-3, permeability: 1e5 },
      {
        line: [
          [0.43, 0],
          [0.43, top],
        ],
        aperture: 1e-3,
        permeability: 1e-6,
      },
    ];
    return (await solve(sets)).summary.flow.xmax;
  };
  expect(await flowWith(1)).toBeLessThan(1.1e-3);
  expect(await flowWith(0.43)).toBeGreaterThan(100);
});

test('water at rest stays so under gravity, in other units', async () => {
  const { summary, built, solution } = await solve(
    [
      {
        line: [
          [0.1, 0],
          [0.8, 1],
        ],
        aperture: 0.01,
        permeability: 1e4,
      },
    ],
    {
      units: 'reservoir',
      gravity: [0, -2],
      boundary: { ymax: { pressure: 3 }, ymin: { pressure: 5 } },
    },
  );
  expect(summary.inflow).toBe(0);
  const { cellCentroids } = built.problem.fractures!.layers[0].mesh;
  solution.layers![0].pressure.forEach((p, cell) =>
    expect(p).toBeCloseTo(5 - 2 * cellCentroids[3 * cell + 1], 12),
  );
});

test('ends take the density of an inflow, and a Robin condition', async () => {
  const { summary } = await solve([{ line: ALONG, aperture: 0.25, permeability: 1 }], {
    boundary: { xmin: { flux: -2 }, xmax: { robin: { conductance: 4, pressure: 1 } } },
  });
  expect(summary.flow.xmax).toBeCloseTo(2.5, 9);
  expect(summary.fractures![0].pressure).toBeCloseTo(1.5 + 1, 9);
});

test('wells balance in a closed domain, with fractures in their cells', async () => {
  const wells = [
    { at: [0.1, 0.44], rate: 1 },
    { at: [0.9, 0.9], rate: -1 },
  ];
  const { summary } = await solve(
    [{ line: ALONG, aperture: 0.01, permeability: 1e3 }],
    { wells, boundary: {} },
    'p0',
  );
  expect(summary.inflow).toBeCloseTo(1, 12);
  expect(summary.notices.join()).toMatch(/No pressure is fixed/);
});

test('a session follows edits of properties and of geometry', async () => {
  const session = sessionOn();
  for (const [y, permeability] of [
    [0.3, 100],
    [0.3, 200],
    [0.6, 200],
  ]) {
    const sets = [
      {
        line: [
          [0, y],
          [1, y],
        ],
        aperture: 0.01,
        permeability,
      },
    ];
    const { summary } = await session.solve(sceneWith({ fractures: { sets } }));
    expect(summary.flow.xmax).toBeCloseTo(1 + permeability / 100, 6);
  }
  expect((await session.solve(sceneWith())).summary.flow.xmax).toBeCloseTo(1, 6);
});

describe('refusals', () => {
  const conduit = {
    name: 'fault',
    line: [
      [0.2, 0.3],
      [0.7, 0.6],
    ],
    aperture: 0.01,
    permeability: 100,
  };
  const attempt = (
    set: object,
    changes: Partial<Scene> = {},
    coupling?: FracturesSpec['coupling'],
  ) => solveWith({ fractures: { sets: [{ ...conduit, ...set }], coupling }, ...changes });

  test('a source with no outlet is refused by name', async () => {
    const message = /"fault" has a source and no outlet/;
    await expect(attempt({ source: 1, across: 0 })).rejects.toThrow(message);
    await expect(attempt({ source: 1 }, { boundary: {} })).rejects.toThrow(message);
    await expect(
      attempt({
        source: 1,
        line: [
          [2, 2],
          [3, 3],
        ],
      }),
    ).rejects.toThrow(message);
    const drained = await attempt({ source: 1, across: 0, ends: [{ pressure: 0 }] });
    expect(drained.summary.flow['ends of fault']).toBeCloseTo(0.01 * Math.hypot(0.5, 0.3), 8);
  });

  test.each(COUPLINGS.slice(1))('%s refuses a barrier', async (coupling) => {
    await expect(attempt({ permeability: 1e-4 }, {}, coupling)).rejects.toThrow(
      /cannot represent a barrier.*"fault".*"conforming"/,
    );
    const lined = await attempt({ across: 1e-4 }, {}, coupling);
    expect(lined.summary.notices.join()).toMatch(/only slows the exchange/);
  });

  test('every other method refuses fractures', async () => {
    for (const { id } of METHODS.filter((method) => method.id !== 'fractured')) {
      await expect(attempt({}, { solver: { method: id } })).rejects.toThrow(
        /would ignore the fractures/,
      );
    }
  });

  test.each([
    [{ aperture: 'x - 0.5' }, /sets\[0\].aperture: the value is -.* at \(.*must be positive/],
    [{ across: 1, exchange: 1 }, /both "across" and "exchange"/],
    [{ line: undefined, polygon: FLAT }, /line|polygon/],
    [
      {
        line: [
          [0, 0, 0],
          [1, 1, 1],
        ],
      },
      /each point has 2 coordinates/,
    ],
    [{ ends: [{ where: 'x > 2', pressure: 1 }] }, /ends\[0\]: holds at no end/],
  ])('%j is bad input', async (set, message) => {
    await expect(attempt(set)).rejects.toThrow(message);
  });
});

describe('analysis', () => {
  const network: FractureSet[] = [
    {
      line: [
        [0, 0.2],
        [0.5, 0.55],
        [0.8, 0.5],
      ],
      aperture: 0.05,
      permeability: 100,
    },
    {
      line: [
        [0.3, 0.1],
        [0.45, 0.8],
        [1, 0.9],
      ],
      aperture: 0.05,
      permeability: 60,
    },
    {
      line: [
        [0.7, 0.05],
        [0.65, 0.7],
      ],
      aperture: 0.05,
      permeability: 0.05,
    },
  ];

  test('streamlines keep their order, and sweep the pores of rock and fractures', async () => {
    const { flow, summary } = await solve(network, { mesh: { grid: [12, 12] } });
    const tracer = new Tracer(flow);
    const traced = equalFluxSeeds(flow, 3000).map((seed) => tracer.trace(seed));
    expect(
      traced.every(({ ending, points }) => ending === 'boundary' && points.at(-3)! > 1 - 1e-9),
    ).toBe(true);
    const swept = traced.reduce((sum, line) => sum + line.flow * line.times.at(-1)!, 0);
    expect(swept / poreVolume(flow)).toBeCloseTo(1, 1);
    const inOrder = traced
      .toSorted((a, b) => a.points[1] - b.points[1])
      .filter(({ points }) => Math.abs(points[1] - 0.2) > 1e-9);
    inOrder
      .slice(1)
      .forEach(({ points }, k) =>
        expect(points.at(-2)!).toBeGreaterThan(inOrder[k].points.at(-2)! - 1e-6),
      );
    const byFracture = traced.filter(({ endFace }) => endFace < 0).length / traced.length;
    const { mesh, namedBoundaries } = flow.problem.fractures!.layers[0];
    const [end] = namedBoundaries.find(({ name }) => name === 'xmax')!.members;
    expect(mesh.boundaryFaces).toContain(end);
    expect(byFracture).toBeCloseTo(flow.fields.layers![0].flux[end] / summary.inflow, 2);
  });

  test('a particle takes its time to cross a barrier, in a solid too', async () => {
    const { flow } = await solve(
      [{ polygon: UPRIGHT, aperture: 0.1, permeability: 0.1, porosity: 0.5 }],
      { mesh: { grid: [3, 3, 3] } },
    );
    const line = new Tracer(flow).trace(seedAt(flow.problem.mesh, [0, 0.21, 0.58])!);
    expect([...line.points.slice(-3)]).toEqual([1, 0.21, 0.58].map((x) => expect.closeTo(x, 7)));
    expect(line.times.at(-1)).toBeCloseTo((1 + 0.05) / 0.5, 7);
  });

  test('capture zones name the ends of fractures', async () => {
    const drain = {
      name: 'drain',
      line: [
        [0.2, 0.8],
        [0.4, 0.8],
      ],
      aperture: 0.01,
      permeability: 300,
      ends: [{ pressure: 0 }],
    };
    const { flow } = await solve([{ line: ALONG, aperture: 0.01, permeability: 300 }, drain]);
    const namedBoundaries = flow.problem.namedBoundaries.filter(({ name }) => name === 'xmax');
    const { zones, names } = await travelMap(
      { ...flow, problem: { ...flow.problem, namedBoundaries } },
      'forward',
    );
    expect(new Set(Array.from(zones, (zone) => names[zone]))).toEqual(
      new Set(['xmax', 'ends of drain']),
    );
  });

  test('the probe reads a fracture within its aperture', async () => {
    const { flow } = await solve([
      { name: 'fault', line: ALONG, aperture: 0.01, permeability: 300 },
    ]);
    expect(probe(flow, [0.5, 0.44, 0])!.fracture).toBeUndefined();
    const { name, flow: along } = probe(flow, [0.52, 0.432, 0])!.fracture!;
    expect([name, along[0]]).toEqual(['fault', expect.closeTo(3, 8)]);
  });
});
