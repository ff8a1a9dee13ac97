import { expect, test } from 'vitest';
import { distortedMesh } from '../analysis/testing/meshes.ts';
import { CELL_NAMES, unitGrid, unitMesh } from '../problem/testing/build-problem.ts';
import { buildMesh, uniformElements } from './build.ts';
import { cellOutflow } from './faces.ts';
import { faceArea } from './geometry.ts';
import { quadratureRule } from './quadrature.ts';
import { QUADRILATERAL, SHAPES, TETRAHEDRON, TRIANGLE } from './shapes.ts';
import { spatialOrder } from './spatial-order.ts';

const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);
const plane = (points: number[][], shape: number, nodes: number[]) => ({
  coordinates: Float64Array.from(points.flatMap(([x, y]) => [x, y, 0])),
  cells: uniformElements(shape, Int32Array.from(nodes)),
});
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

test.each(CELL_NAMES)('distorted %s cells fill the unit box', (cell) => {
  const mesh = distortedMesh(cell, 4, 5);
  expect(sum(mesh.cellVolumes)).toBeCloseTo(1, 13);
  expect(sum(mesh.cellVolumes.map((volume, c) => volume * mesh.cellCentroids[3 * c]))).toBeCloseTo(
    0.5,
    13,
  );
  expect(sum(Array.from(mesh.boundaryFaces, (face) => faceArea(mesh, face)))).toBeCloseTo(
    2 * mesh.dimension,
    13,
  );
});

test.each(CELL_NAMES)('what leaves one %s enters its neighbour', (cell) => {
  const mesh = unitMesh(cell, 3);
  const ones = new Float64Array(mesh.faceCount).fill(1);
  expect(sum(mesh.cellVolumes.map((_, c) => cellOutflow(mesh, ones, c)))).toBe(
    mesh.boundaryFaces.length,
  );
});

test.each(CELL_NAMES)('a mirrored mesh of %s cells is turned the right way out', (cell) => {
  const source = unitGrid(cell, 3);
  const mesh = buildMesh({
    ...source,
    coordinates: source.coordinates.map((x, at) => (at % 3 ? x : -x)),
  });
  expect(mesh.cells.nodes).not.toEqual(source.cells.nodes);
  expect(Math.min(...mesh.cellVolumes)).toBeCloseTo(1 / mesh.cellCount, 14);
});

test("a triangulation obeys Euler's formula", () => {
  const { nodeCount, faceCount, cellCount } = unitMesh('triangle', 7);
  expect(nodeCount - faceCount + cellCount).toBe(1);
});

test.each([
  [
    plane(
      [
        [0, 0],
        [1, 1],
        [2, 2],
        [0, 1],
      ],
      TRIANGLE,
      [0, 1, 3, 0, 1, 2],
    ),
    /cell 2, a triangle.*zero area/,
  ],
  [plane(SQUARE, QUADRILATERAL, [0, 1, 3, 2]), /cell 1.*twisted/],
  [plane(SQUARE, TRIANGLE, [0, 1, 2, 0, 2, 3, 2, 1, 0]), /cell 3.*duplicates or overlaps cell 1/],
  [plane(SQUARE, TRIANGLE, [0, 1, 9]), /cell 1 has a node that is missing/],
  [plane(SQUARE, TRIANGLE, []), /no cells/],
])('a bad mesh is refused by name: %#', (source, message) => {
  expect(() => buildMesh(source)).toThrow(message);
});

test('quadrature is exact to its stated degree', () => {
  const integrate = (shape: number, f: (x: number, y: number, z: number) => number) => {
    const rule = quadratureRule(shape, 3);
    return sum(
      rule.map((weight, at) =>
        at % 4 === 3 ? weight * f(rule[at - 3], rule[at - 2], rule[at - 1]) : 0,
      ),
    );
  };
  SHAPES.forEach(({ volume }, shape) => expect(integrate(shape, () => 1)).toBeCloseTo(volume, 14));
  expect(integrate(QUADRILATERAL, (x, y) => x ** 5 * y ** 5)).toBeCloseTo(1 / 36, 15);
  expect(integrate(TRIANGLE, (x, y) => x ** 2 * y ** 2)).toBeCloseTo(1 / 180, 15);
  expect(integrate(TETRAHEDRON, (x, y, z) => x * y * z)).toBeCloseTo(1 / 720, 15);
});

test('the spatial order is a permutation that takes short steps', () => {
  const mesh = distortedMesh('triangle', 20, 1);
  const order = spatialOrder(mesh, mesh.cellCentroids);
  expect(order.toSorted()).toEqual(order.map((_, k) => k));
  const heights = Array.from(order, (cell) => mesh.cellCentroids[3 * cell + 1]);
  expect(Math.max(...heights.slice(1).map((y, k) => Math.abs(y - heights[k])))).toBeLessThan(0.11);
});
