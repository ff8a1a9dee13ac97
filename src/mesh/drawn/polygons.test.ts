import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { buildMesh } from '../build.ts';
import { faceArea } from '../geometry.ts';
import type { Mesh } from '../types.ts';
import type { Point } from './planar-graph.ts';
import { type Drawing, meshDrawing } from './polygons.ts';

const box = (x0: number, y0: number, x1: number, y1: number): Point[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const UNIT = box(0, 0, 1, 1);

function draw(drawing: Drawing, size: number | ((point: Point) => number) = 0.1) {
  const notices: string[] = [];
  const cellSize = typeof size === 'number' ? () => size : size;
  return { ...buildMesh(meshDrawing(drawing, { cellSize, notices })), notices };
}

const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);
const lengthOf = (mesh: Mesh, faces: Int32Array) =>
  sum(Array.from(faces, (f) => faceArea(mesh, f)));
const groupLength = (mesh: Mesh, name: string) =>
  lengthOf(mesh, mesh.faceGroups.find((group) => group.name === name)!.members);
const regionArea = (mesh: Mesh, k: number) =>
  sum(Array.from(mesh.regions[k].members, (cell) => mesh.cellVolumes[cell]));

function shoelace(polygon: readonly Point[]) {
  const next = (k: number) => polygon[(k + 1) % polygon.length];
  return Math.abs(sum(polygon.map(([x, y], k) => x * next(k)[1] - y * next(k)[0]))) / 2;
}

/** Every angle under 20°, in degrees. */
function smallAngles({ cells, coordinates: x }: Mesh) {
  const angles = Array.from(cells.nodes, (node, k) => {
    const [a, b] = [1, 2].map((step) => cells.nodes[k - (k % 3) + ((k + step) % 3)]);
    const bearing = (to: number) =>
      Math.atan2(x[3 * to + 1] - x[3 * node + 1], x[3 * to] - x[3 * node]);
    return (((bearing(b) - bearing(a)) * 180) / Math.PI + 360) % 360;
  });
  return angles.filter((angle) => angle < 20);
}

describe('a drawing', () => {
  test('keeps its area, holes and regions, with good angles and the size asked for', () => {
    const regions = [{ name: 'lens', outline: box(0.6, 0.1, 0.9, 0.3) }];
    const mesh = draw({ outline: UNIT, holes: [box(0.2, 0.4, 0.5, 0.6)], regions }, 0.02);
    expect(sum(mesh.cellVolumes)).toBeCloseTo(0.94, 12);
    expect(regionArea(mesh, 0)).toBeCloseTo(0.06, 12);
    expect(groupLength(mesh, 'outline')).toBeCloseTo(4, 12);
    expect(groupLength(mesh, 'hole1')).toBeCloseTo(1, 12);
    expect(smallAngles(mesh)).toEqual([]);
    const all = Int32Array.from({ length: mesh.faceCount }, (_, face) => face);
    expect(Math.abs(lengthOf(mesh, all) / mesh.faceCount / 0.02 - 1)).toBeLessThan(0.1);
  });

  test('follows local sizes', () => {
    const regions = [{ name: 'fine', outline: box(0.4, 0.4, 0.6, 0.6), cellSize: 0.01 }];
    expect(draw({ outline: UNIT, regions }).regions[0].members.length).toBeGreaterThan(800);
    const graded = draw({ outline: UNIT }, ([x]) => 0.01 + 0.2 * x);
    const left = graded.cellVolumes.filter((_, cell) => graded.cellCentroids[3 * cell] < 0.2);
    expect(left.length).toBeGreaterThan(0.7 * graded.cellCount);
  });

  test.each([0.5, 2, 7, 15])('has no small angle but a drawn one of %s°', (degrees) => {
    const tip: Point = [0.8, 0.8 * Math.tan((degrees * Math.PI) / 180)];
    const angles = smallAngles(draw({ outline: [[0, 0], [1, 0], [1, 1], [0.8, 1], tip] }));
    expect(angles).toEqual([expect.closeTo(degrees, 8)]);
  });

  test.each([6, 10, 15])('has no small angle but a region’s tip of %s°', (degrees) => {
    const tip: Point[] = [
      [0.1, 0.5],
      [0.9, 0.5],
      [0.9, 0.5 + 0.8 * Math.tan((degrees * Math.PI) / 180)],
    ];
    const mesh = draw({ outline: UNIT, regions: [{ name: 'wedge', outline: tip }] });
    expect(smallAngles(mesh)).toEqual([expect.closeTo(degrees, 8)]);
  });

  test('says so when a tip is too sharp for the triangles beside it', () => {
    const tip: Point[] = [
      [0.1, 0.5],
      [0.9, 0.5],
      [0.9, 0.505],
    ];
    const { notices } = draw({ outline: UNIT, regions: [{ name: 'wedge', outline: tip }] });
    expect(notices).toEqual([expect.stringMatching(/Beside a sharp corner.*could not reach 20°/)]);
  });

  test('ends when corners miss lines by a hair', () => {
    const outlines: Point[][] = [
      [
        [0.99999998, 1.000000001],
        [-2e-8, 0.600000001],
        [0.4, 0.800000001],
      ],
      [
        [0.8000000100000001, 0.20000001],
        [0.6000000999999999, 0.6000000999999999],
        [0.20000010000000001, 0.2],
      ],
      [
        [0.200000001, 0.8],
        [1e-7, 1.000000001],
        [0.19999998000000002, 0.20000001],
      ],
    ];
    const regions = outlines.map((outline, k) => ({ name: `r${k}`, outline }));
    expect(sum(draw({ outline: UNIT, regions }, 0.2).cellVolumes)).toBeCloseTo(1, 6);
  });

  test('may have a hole across its outline, and a region along it', () => {
    const regions = [{ name: 'bed', outline: box(-1, 0, 2, 0.25) }];
    const mesh = draw({ outline: UNIT, holes: [box(0.49, 0.5, 0.51, 2)], regions });
    expect(sum(mesh.cellVolumes)).toBeCloseTo(0.99, 12);
    expect(regionArea(mesh, 0)).toBeCloseTo(0.25, 12);
    expect(groupLength(mesh, 'hole1')).toBeCloseTo(1.02, 12);
  });

  test.each([
    [1e-9, 0],
    [1e3, 5e6],
  ])('meshes at scale %s and offset %s', (scale, offset) => {
    const corners: Point[] = [
      [0, 0],
      [1, 0.1],
      [0.7, 1],
    ];
    const outline = corners.map(([x, y]): Point => [offset + scale * x, offset + scale * y]);
    const mesh = draw({ outline }, scale / 10);
    expect(sum(mesh.cellVolumes) / scale ** 2).toBeCloseTo(shoelace(corners), 9);
    expect(smallAngles(mesh)).toEqual([]);
  });

  test.each<[Drawing, number, RegExp]>([
    [
      {
        outline: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      },
      0.1,
      /outline crosses itself at \(0.5, 0.5\)/,
    ],
    [
      {
        outline: [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
      },
      0.1,
      /encloses no area/,
    ],
    [{ outline: UNIT, holes: [UNIT] }, 0.1, /encloses no area/],
    [
      {
        outline: [
          [0, 0],
          [1, 0],
          [1, 1e-5],
        ],
      },
      0.1,
      /meet at only .* at \(0, 0\)/,
    ],
    [{ outline: UNIT, holes: [box(0.1, 1e-7, 0.9, 0.5)] }, 0.1, /gap between two lines near/],
    [{ outline: UNIT }, 1e-5, /limit is 4,000,000 cells/],
  ])(
    'names its fault: %#',
    (drawing, size, message) => {
      expect(() => draw(drawing, size)).toThrow(message);
    },
    30_000,
  );
});

describe('any drawing meshes or names the problem', () => {
  // On a coarse lattice, polygons touch, cross and run along each other all the time.
  const onLattice = fc.integer({ min: 0, max: 6 }).map((k) => k / 6);
  const anywhere = fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((k) => k / 1e6);
  const nearLattice = fc
    .tuple(onLattice, fc.constantFrom(0, 1e-16, -1e-12, 1e-9))
    .map(([value, slip]) => value + slip);

  test.each([
    ['on a lattice', onLattice],
    ['a hair off a lattice', nearLattice],
    ['anywhere', anywhere],
  ])('%s', (_, coordinate) => {
    const polygon = fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 4 });
    let meshed = 0;
    const property = fc.property(polygon, polygon, polygon, (shape, other, hole) => {
      try {
        const regions = [shape, other].map((outline, k) => ({ name: `r${k}`, outline }));
        const whole = draw({ outline: UNIT, regions }, 0.3);
        expect(sum(whole.cellVolumes)).toBeCloseTo(1, 7);
        expect(lengthOf(whole, whole.boundaryFaces)).toBeCloseTo(4, 7);
        expect(regionArea(whole, 0)).toBeCloseTo(shoelace(shape), 7);

        const cut = draw({ outline: shape, holes: [hole] }, 0.3);
        const rest = draw({ outline: shape, regions: [{ name: 'hole', outline: hole }] }, 0.3);
        expect(sum(cut.cellVolumes) + regionArea(rest, 0)).toBeCloseTo(shoelace(shape), 7);
        meshed++;
        // No mesher can meet the bound beside the very sharpest corners; there it must say so.
        for (const mesh of [whole, cut, rest]) {
          if (!mesh.notices.some((notice) => notice.includes('sharp corner'))) continue;
          expect(Math.min(...smallAngles(mesh))).toBeLessThan(6);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/crosses itself|no area|single point|meet at only/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 120 });
    expect(meshed).toBeGreaterThan(30);
  });
});
