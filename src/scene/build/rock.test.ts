import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { buildWith, sceneWith, sessionOn, solveWith } from '../testing/scenes.ts';
import type { PermeabilitySpec, Scene } from '../types.ts';

const boxes = (...grid: number[]) => ({ grid, cell: 'quadrilateral' as const });
const valuesOf = async (permeability: PermeabilitySpec, mesh: Scene['mesh'], files = {}) => [
  ...(await buildWith({ mesh, permeability }, files)).permeability.values,
];

test.each<[Partial<Scene>, RegExp]>([
  [{ permeability: 'x - 0.5' }, /K is -0.4167 in cell 1 at \(0.08333, 0.04167\); .*not negative/],
  [{ permeability: 0 }, /K is 0 in cell 1 .*not zero/],
  [{ permeability: 1e-200 }, /must be from 1e-100 to 1e100/],
  [
    { permeability: 'sqrt(0.9 - x)' },
    /^permeability: the value is not a number \(NaN\) in cell 15/,
  ],
  [{ permeability: [1, -2] }, /Kyy is -2/],
  [{ permeability: [1, 2, 3] }, /needs 2 entries/],
  [
    {
      permeability: [
        [1, 2],
        [2, 1],
      ],
    },
    /tensor \[\[1, 2\], \[2, 1\]\] in cell 1 .* indefinite/,
  ],
  [
    {
      permeability: [
        [1, 0.1],
        [0.2, 1],
      ],
    },
    /not symmetric/,
  ],
  [
    {
      mesh: { grid: [1, 1, 1] },
      permeability: [
        [1, 0.9, -0.9],
        [0.9, 1, 0.9],
        [-0.9, 0.9, 1],
      ],
    },
    /indefinite/,
  ],
  [
    { permeability: { layers: { values: [1, 'q'] } } },
    /^permeability.layers.values\[1\]: unknown name "q"/,
  ],
  [{ permeability: { random: { seed: 1, length: 'x' } } }, /random.length: cannot depend on x/],
  [{ source: 'ln(0)' }, /^source: the value is infinite in cell 1/],
  [{ porosity: 25 }, /^porosity: the value is 25 .* at most 1/],
  [{ gravity: [0, 0, 1] }, /^gravity: needs 2 entries/],
  [{ mesh: { grid: [4, 4], cell: 'prism' } }, /prism cells need 3 counts/],
  [{ mesh: { grid: [2, 2, 2], extrude: { height: 1, layers: 2 } } }, /can be extruded/],
  [
    {
      mesh: {
        outline: [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        cellSize: 'x - 0.5',
      },
    },
    /cellSize is -.* must be positive/,
  ],
])('%j is refused', (changes, message) => expect(buildWith(changes)).rejects.toThrow(message));

test.each<Scene['mesh']>([
  { grid: [1e6, 1e6] },
  { grid: [1000, 1000], refine: 1 },
  { grid: [2, 2], refine: 9999 },
  { grid: [100, 100], extrude: { height: 1, layers: 1000 } },
  { grid: [8, 8], refineNear: [{ at: [0.5, 0.5], radius: 0.3, levels: 12 }] },
  {
    outline: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    cellSize: '1e-4 * (1 + x)',
  },
  {
    outline: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    cellSize: 0.01,
    refine: 6,
  },
])('%j is past the limit', (mesh) =>
  expect(buildWith({ mesh })).rejects.toThrow(/^mesh: .*the limit is 4,000,000 cells/),
);

test.each<[Scene['mesh'], number[]]>([
  [{ grid: [5, 5], jitter: 0.3 }, [4, 1]],
  [{ grid: [3, 3], extrude: { height: 1, layers: 2 } }, [4, 1, 7]],
])('principal values turn anticlockwise on %j', async (mesh, principal) => {
  const permeability = { principal, angle: 30 };
  const { summary } = await solveWith({
    mesh,
    permeability,
    boundary: { all: { pressure: '-x' } },
  });
  expect(summary.flow.xmax).toBeCloseTo(3.25, 7);
  expect(summary.flow.ymax).toBeCloseTo((3 * Math.sqrt(3)) / 4, 7);
});

test('layers, checkerboards and pictures lie where they should', async () => {
  const layers = { values: [1, 2], thicknesses: [1, 3] };
  expect(await valuesOf({ layers }, boxes(1, 4))).toEqual([1, 2, 2, 2]);
  expect(await valuesOf({ layers: { values: [1, 2], angle: 60 } }, boxes(2, 1))).toEqual([2, 1]);
  expect(await valuesOf({ layers: { values: [[1, 2], 3] } }, boxes(1, 2))).toEqual([
    1, 2, 1, 3, 3, 3,
  ]);
  expect(
    await valuesOf({ checkerboard: { squares: [2, 2], values: [1, 5] } }, boxes(2, 2)),
  ).toEqual([1, 5, 5, 1]);

  const png = new PNG({ width: 2, height: 2 });
  png.data.set([0, 51, 102, 255].flatMap((grey) => [grey, grey, grey, 255]));
  const picture = { file: 'a.png', black: 1, white: 1e5 };
  const values = await valuesOf({ picture }, boxes(2, 2), { 'a.png': PNG.sync.write(png) });
  expect(values.map(Math.log10)).toEqual([2, 5, 0, 1].map((power) => expect.closeTo(power, 5)));
});

test('lenses and channels cover the area they should, and channels connect', async () => {
  const share = async (spec: PermeabilitySpec) =>
    (await valuesOf(spec, boxes(150, 150))).filter((value) => value > 1).length / 150 ** 2;
  const fill = { seed: 3, inside: 1e4, outside: 1 };
  const lenses = { ...fill, count: 1000, radii: [0.02, 0.005], angle: 40 };
  expect(Math.abs((await share({ lenses })) - (1 - Math.exp(-0.1 * Math.PI)))).toBeLessThan(0.015);
  expect(await share({ channels: { ...fill, count: 2, width: 0.04, amplitude: 0 } })).toBeCloseTo(
    0.08,
    2,
  );
  const channels = { ...fill, count: 3, width: 0.06 };
  const { summary } = await solveWith({ mesh: boxes(60, 60), permeability: { channels } });
  expect(summary.flow.xmax).toBeGreaterThan(500);
});

test('a log-normal field has its mean and variance, and is the same on a finer mesh', async () => {
  const random = { seed: 4, mean: 20, variance: 2, length: 0.005 };
  const fine = await valuesOf({ random }, boxes(90, 90));
  const logs = fine.map((value) => Math.log(value / 20));
  expect(Math.abs(logs.reduce((a, b) => a + b) / logs.length)).toBeLessThan(0.1);
  expect(Math.abs(logs.reduce((a, b) => a + b * b, 0) / logs.length - 2)).toBeLessThan(0.1);
  expect((await valuesOf({ random }, boxes(30, 30)))[0]).toBeCloseTo(fine[91], 6);
});

test("the mean effective K of isotropic log-normal fields is Matheron's geometric mean", async () => {
  const session = sessionOn();
  let sum = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const random = { seed, mean: 3, variance: 1, length: 0.04, covariance: 'gaussian' as const };
    const scene = sceneWith({ mesh: boxes(64, 64), permeability: { random } });
    sum += (await session.solve(scene)).summary.flow.xmax;
  }
  expect(Math.abs(sum / 40 / 3 - 1)).toBeLessThan(0.05);
});

test('inactive cells are left out, and the sides stay those of the whole box', async () => {
  const files = { 'k.txt': '1 1 1\n0 1 1\n0 0 0\n' };
  const changes = { mesh: boxes(3, 3), permeability: { file: 'k.txt' }, source: 'y' };
  const { built, summary } = await solveWith(changes, files);
  const sizes = built.problem.namedBoundaries.map(({ name, members }) => [name, members.length]);
  expect(Object.fromEntries(sizes)).toMatchObject({ xmin: 1, xmax: 2, ymin: 3, ymax: 2 });
  expect([...built.problem.mesh.grid!.cellBox]).toEqual([0, 1, 2, 4, 5]);
  expect(summary.flow.all).toBeCloseTo((3 / 6 + 2 / 2) / 9, 9);
  expect(summary.notices).toContainEqual(expect.stringMatching(/4 of 9 cells are inactive/));
});

test('reservoir units: 100 mD, 2 cP and 10 bar over 100 m pass 2.13 m³/day through 50 m²', async () => {
  const { summary, built } = await solveWith({
    units: 'reservoir',
    viscosity: 2,
    mesh: { grid: [2, 2, 2], size: [100, 10, 5] },
    permeability: 100,
    boundary: { xmin: { pressure: 210 }, xmax: { pressure: 200 } },
  });
  const inSi = (((100 * 9.869233e-16) / 2e-3) * 50 * 10e5) / 100;
  expect(summary.flow.xmax / (inSi * 86_400)).toBeCloseTo(1, 6);
  expect(built.permeability.values[0]).toBe(100);
});
