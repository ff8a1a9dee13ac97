import { expect, test } from 'vitest';
import { distortedMesh, mappedMesh } from '../analysis/testing/meshes.ts';
import { seededRandom } from '../core/random.ts';
import { CELL_NAMES, unitMesh } from '../problem/testing/build-problem.ts';
import { locatorOf } from './locate.ts';
import { CellMap } from './mapping.ts';
import { faceGap } from './reference-cell.ts';
import { SHAPES } from './shapes.ts';

test('the planes of a reference cell pass through the nodes of their faces alone', () => {
  SHAPES.forEach(({ faces, nodes }, shape) => {
    faces.forEach((face, k) => {
      const gaps = nodes.map((node) => faceGap(shape, k, node));
      expect(gaps).toEqual(nodes.map((_, node) => (face.includes(node) ? 0 : 1)));
    });
  });
});

test.each(CELL_NAMES)('finds every point of a distorted %s mesh, nodes included', (name) => {
  const mesh = distortedMesh(name, 5);
  const random = seededRandom(3);
  const points = Array.from({ length: 300 }, () =>
    [0, 1, 2].map((i) => (i < mesh.dimension ? random.uniform() : 0)),
  );
  for (let k = 0; k < mesh.nodeCount; k++)
    points.push([...mesh.coordinates.slice(3 * k, 3 * k + 3)]);
  const map = new CellMap(mesh);
  const [local, image] = [new Float64Array(3), new Float64Array(3)];
  for (const point of points) {
    map.moveTo(locatorOf(mesh).find(point, local));
    map.position(local[0], local[1], local[2], image);
    expect(Math.hypot(...point.map((x, i) => x - image[i]))).toBeLessThan(1e-13);
  }
  for (const outside of [
    [1.001, 0.5, 0],
    [-5, 0, 0],
    [NaN, 0.5, 0],
  ]) {
    expect(locatorOf(mesh).find(outside)).toBe(-1);
  }
});

test('finds points on a tilted surface, and none off it', () => {
  const locator = locatorOf(mappedMesh('quadrilateral', 4, (x, y) => [x, y, x + 2 * y]));
  expect(locator.find([0.3, 0.6, 1.5])).toBe(9);
  expect(locator.find([0.3, 0.6, 1.51])).toBe(-1);
});

test('finds points in thin cells far from the origin', () => {
  const mesh = mappedMesh('hexahedron', 4, (x, y, z) => [
    5e5 + 900 * x,
    6e6 + 900 * y,
    z * (1 + x * y) - 2000,
  ]);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    expect(locatorOf(mesh).find(mesh.cellCentroids.subarray(3 * cell))).toBe(cell);
  }
});

test('lists the column of cells over a point', () => {
  const column = locatorOf(unitMesh('hexahedron', 4)).cellsInBox(
    [0.3, 0.1, -Infinity],
    [0.3, 0.1, Infinity],
  );
  expect([...column]).toEqual([1, 17, 33, 49]);
});
