import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { connectedComponents } from '../../problem/components.ts';
import { buildMesh } from '../build.ts';
import { faceArea } from '../geometry.ts';
import { cellsOf } from '../pick.ts';
import { forOverlaps, sheetOfCells } from '../seams.ts';
import type { Mesh, Vector3 } from '../types.ts';
import { along, type Box, byAxis, length, minus } from '../vectors.ts';
import { meshFitted } from './fitted.ts';
import { randomSheets } from './generator.ts';
import { isEmpty, type Layout, layOut } from './layout.ts';
import { areaOf, planePolygon } from './polygon.ts';
import { meshStaircases } from './staircase.ts';
import { meshByVoxels } from './voxels.ts';

const CUBE: Box = { min: [0, 0, 0], max: [1, 1, 1] };
const LAW = {
  seed: 1,
  count: 12,
  box: CUBE,
  minLength: 0.4,
  maxLength: 100,
  exponent: 3.5,
  aspect: 1,
};

async function lay(polygons: Vector3[][], cellSize = 0.2) {
  const work = { pacer: new Pacer(), notices: [] as string[] };
  const sheets = polygons.map((corners, k) => ({
    ...planePolygon(corners, `p${k}`),
    name: `p${k}`,
    cellSize,
  }));
  return { layout: await layOut(sheets, CUBE, work), work };
}

/** A vertical rectangle over a line of the plan. */
const wall = (x0: number, y0: number, x1: number, y1: number, low = 0, high = 1): Vector3[] => [
  [x0, y0, low],
  [x1, y1, low],
  [x1, y1, high],
  [x0, y0, high],
];

const areas = ({ regions, cellVolumes }: Mesh) =>
  regions.map(({ members }) => members.reduce((sum, cell) => sum + cellVolumes[cell], 0));

/** The fitted mesh covers each sheet, and two sheets share edges along all of their intersection. */
async function expectFitted(layout: Layout) {
  const mesh = buildMesh(await meshFitted(layout, { pacer: new Pacer(), notices: [] }));
  areas(mesh).forEach((area, k) => {
    if (!layout.sheets[k].covers) expect(area).toBeCloseTo(areaOf(layout.sheets[k].outline), 5);
  });
  const owners = sheetOfCells(mesh);
  const shared = new Map<string, number>();
  for (let face = 0; face < mesh.faceCount; face++) {
    const sheets = [...new Set(cellsOf(mesh, face).map((cell) => owners[cell]))];
    sheets.forEach((b, k) =>
      sheets
        .slice(0, k)
        .forEach((a) =>
          shared.set(`${a},${b}`, (shared.get(`${a},${b}`) ?? 0) + faceArea(mesh, face)),
        ),
    );
  }
  for (const { sheets, ends } of layout.intersections) {
    shared.set(String(sheets), (shared.get(String(sheets)) ?? 0) - length(minus(...ends)));
  }
  for (const rest of shared.values()) expect(Math.abs(rest)).toBeLessThan(1e-5);
  return mesh;
}

/** Staircases join the same sheets as the fitted mesh, and voxels lose none without a word. */
async function expectEveryMesher(layout: Layout, size: number) {
  const work = { pacer: new Pacer(), notices: [] as string[] };
  const fitted = await expectFitted(layout);
  const stairs = buildMesh(await meshStaircases(layout, work));
  const partsOf = (mesh: Mesh) =>
    mesh.regions.map(({ members }) => [
      ...new Set(members.map((cell) => connectedComponents(mesh).ofCell[cell])),
    ]);
  expect(partsOf(stairs).map(({ length }) => length)).toEqual(
    layout.sheets.map((sheet) => Number(!isEmpty(sheet))),
  );
  if (!layout.sheets.some(({ covers }) => covers)) expect(partsOf(stairs)).toEqual(partsOf(fitted));
  const voxels = await meshByVoxels(layout, size, work);
  if (voxels.cells.shapes.length > 0) buildMesh(voxels);
  const lost = layout.sheets.filter(
    (sheet, k) => !isEmpty(sheet) && !voxels.regions?.[k].members.length,
  );
  if (lost.length > 0)
    expect(work.notices.join()).toContain(`narrower than a voxel: ${lost.length} `);
  return fitted;
}

describe('two walls', () => {
  const diagonal = wall(0.1, 0.1, 0.9, 0.9);
  test.each([
    ['in an X', wall(0.1, 0.9, 0.9, 0.1), 4],
    ['in a T', wall(0.5, 0.5, 0.9, 0.1), 3],
    ['in an L', wall(0.9, 0.9, 1, 0.2), 2],
    ['end to end in one plane', wall(0.9, 0.9, 1, 1), 2],
    ['within rounding of a T', wall(0.5 + 1e-10, 0.5, 0.9, 0.1), 3],
  ])('%s share edges of the right number of cells', async (_, other, cells) => {
    const { layout } = await lay([diagonal, other]);
    expect(layout.intersections.map(({ ends }) => length(minus(...ends)))).toEqual([
      expect.closeTo(1, 9),
    ]);
    const mesh = await expectEveryMesher(layout, 0.1);
    expect(Math.max(...mesh.cellFaces.map((face) => cellsOf(mesh, face).length))).toBe(cells);
    expect(connectedComponents(mesh).count).toBe(1);
  });

  test('that nearly touch stay apart', async () => {
    const { layout } = await lay([diagonal, wall(0.5001, 0.5, 0.9, 0.1)]);
    expect(connectedComponents(await expectEveryMesher(layout, 0.1)).count).toBe(2);
  });

  test.each([
    ['inside the first', wall(0.6, 0.6, 0.3, 0.3), 0],
    ['the same as the first', diagonal, 0],
    ['partly along the first', wall(0.5, 0.5, 1, 1), 0.1 * Math.SQRT2],
    ['round the first', wall(0, 0, 1, 1), 0.2 * Math.SQRT2],
  ])('with the second %s are merged, and that is said', async (_, other, area) => {
    const { layout, work } = await lay([diagonal, other]);
    const mesh = await expectEveryMesher(layout, 0.1);
    expect(areas(mesh)[1]).toBeCloseTo(area, 9);
    expect(connectedComponents(mesh).count).toBe(1);
    expect(work.notices).toEqual([expect.stringMatching(/^Merged .*"p1"/)]);
  });

  test('that leave the box are clipped or left out, and that is said', async () => {
    const { layout, work } = await lay([wall(-1, 0.5, 2, 0.5), wall(3, 3, 4, 4)]);
    expect(work.notices).toEqual([
      expect.stringMatching(/^Left out.*"p1"/),
      expect.stringMatching(/^Clipped.*"p0"/),
    ]);
    const mesh = await expectEveryMesher(layout, 0.1);
    expect(mesh.faceGroups.map(({ name }) => name).sort()).toEqual([
      'xmax',
      'xmin',
      'zmax',
      'zmin',
    ]);
  });
});

test('a plane cuts a U in two segments', async () => {
  const u = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0.7, 1],
    [0.7, 0.3],
    [0.3, 0.3],
    [0.3, 1],
    [0, 1],
  ].map(([x, y]): Vector3 => [x, y, 0.5]);
  const { layout } = await lay([u, wall(0, 0.8, 1, 0.8)]);
  expect(layout.intersections.map(({ ends }) => length(minus(...ends)))).toEqual([
    expect.closeTo(0.3),
    expect.closeTo(0.3),
  ]);
  await expectEveryMesher(layout, 0.1);
});

test.each([
  [
    [
      [0, 0, 0],
      [1, 1, 1],
      [2, 2, 2],
    ],
    /"bad" has no area/,
  ],
  [
    [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ],
    /"bad" has no area/,
  ],
  [
    [
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, 0.1],
      [0, 1, 0],
    ],
    /"bad" is not flat/,
  ],
  [
    [
      [0, 0, 0],
      [2, 2, 0],
      [2, 0, 0],
      [0, 1, 0],
    ],
    /"bad" crosses itself at/,
  ],
])('the polygon %j is refused', (corners, message) => {
  expect(() => planePolygon(corners as unknown as Vector3[], 'bad')).toThrow(message);
});

const RUNS = Number(process.env.DARCYLAB_FULL ? 1000 : 40);

test('rectangles on a coarse lattice, which meet in every degenerate way, all mesh', async () => {
  const tick = fc.integer({ min: -1, max: 5 }).map((k) => k / 4);
  const nudge = fc.constantFrom(0, 0, 0, 1e-12, 1e-4);
  const rectangle = fc
    .tuple(tick, tick, tick, tick, tick, tick, nudge, fc.nat(2))
    .filter(([x0, y0, x1, y1, low, high]) => (x0 !== x1 || y0 !== y1) && low !== high)
    .map(([x0, y0, x1, y1, low, high, shift, turn]) =>
      wall(x0, y0, x1, y1, low, high).map((at) =>
        along(
          byAxis((i) => at[(i + turn) % 3]),
          [1, 0.7, 0.4],
          shift,
        ),
      ),
    );
  await fc.assert(
    fc.asyncProperty(fc.array(rectangle, { minLength: 2, maxLength: 7 }), async (polygons) => {
      const { layout, work } = await lay([wall(0, 0.5, 1, 0.5), ...polygons]);
      const mesh = await expectEveryMesher(layout, 0.2);
      const told = work.notices.filter((notice) => !notice.startsWith('Clipped'));
      const count = told.reduce(
        (sum, notice) => sum + Number(/: (\d+) fracture/.exec(notice)?.[1]),
        0,
      );
      expect(areas(mesh).filter((area) => area === 0).length).toBeLessThanOrEqual(count);
    }),
    { seed: 7, numRuns: RUNS },
  );
});

test('random ellipses of any cell sizes all mesh', async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(1, 3, 20), async (seed, aspect) => {
      const sheets = randomSheets({ ...LAW, seed, aspect }).map((sheet, k) => ({
        ...sheet,
        cellSize: [0.08, 0.2, 0.9][k % 3],
      }));
      await expectEveryMesher(
        await layOut(sheets, CUBE, { pacer: new Pacer(), notices: [] }),
        0.15,
      );
    }),
    { seed: 7, numRuns: RUNS / 4 },
  );
});

test('the generator follows its laws', () => {
  const sheets = randomSheets({ ...LAW, count: 4000 });
  const share = (holds: (sheet: (typeof sheets)[number]) => boolean) =>
    sheets.filter(holds).length / sheets.length;
  const diameter = ({ outline }: (typeof sheets)[number]) =>
    2 * Math.sqrt(areaOf(outline) / Math.PI);
  // Four standard deviations of a share of 4,000 are at most 0.032.
  const expectShare = (found: number, wanted: number) =>
    expect(Math.abs(found - wanted)).toBeLessThan(0.032);
  expect(share((sheet) => diameter(sheet) < 0.4)).toBe(0);
  for (const ratio of [1.2, 2])
    expectShare(
      share((sheet) => diameter(sheet) > 0.4 * ratio),
      ratio ** -2.5,
    );
  for (const axis of [0, 1, 2]) {
    expectShare(
      share(({ normal }) => Math.abs(normal[axis]) < 0.3),
      0.3,
    );
    expectShare(
      share(({ u }) => Math.abs(u[axis]) < 0.3),
      0.3,
    );
    expectShare(
      share(({ origin }) => origin[axis] < 0.3),
      0.3,
    );
  }
  expect(randomSheets(LAW)).toEqual(sheets.slice(0, LAW.count));
});

test('overlaps of three edges with two', () => {
  const found: number[][] = [];
  forOverlaps(3, 2, (...overlap) => found.push(overlap));
  expect(found).toEqual([
    [0, 0, 1],
    [1, 0, 0.5],
    [1, 1, 0.5],
    [2, 1, 1],
  ]);
});
