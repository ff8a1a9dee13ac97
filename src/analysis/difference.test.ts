import { expect, test } from 'vitest';
import { buildMesh } from '../mesh/build.ts';
import { type CellName, gridSource } from '../mesh/grid.ts';
import type { Mesh } from '../mesh/types.ts';
import type { Problem } from '../problem/types.ts';
import { difference, pressureGradients } from './difference.ts';
import { distortedMesh } from './testing/meshes.ts';

const grid = (n: number, origin = [0, 0]) =>
  buildMesh(gridSource({ grid: [n, n], size: [1, 1], origin, cell: 'quadrilateral' }));

function linear(mesh: Mesh, offset: number) {
  const slope = [2, -3, 0.5];
  const values = mesh.cellVolumes.map((_, cell) =>
    slope.reduce((sum, g, i) => sum + g * mesh.cellCentroids[3 * cell + i], offset),
  );
  return { mesh, values, gradients: mesh.cellCentroids.map((_, k) => slope[k % 3]) };
}

test.each<[CellName, number, CellName, number, string]>([
  ['triangle', 5, 'quadrilateral', 13, 'a'],
  ['quadrilateral', 8, 'quadrilateral', 7, 'b'],
  ['tetrahedron', 4, 'hexahedron', 5, 'b'],
])('linear fields on %s %i and %s %i differ by their offset', (cellA, nA, cellB, nB, on) => {
  const found = difference(
    linear(distortedMesh(cellA, nA, 1), 1),
    linear(distortedMesh(cellB, nB, 2), 1.25),
  );
  expect(found.on).toBe(on);
  for (const value of found.values) expect(value).toBeCloseTo(0.25, 10);
  expect(found.rootMeanSquare).toBeCloseTo(0.25, 10);
});

test('a finer mesh gives its mean over each coarse cell', () => {
  const fine = { mesh: grid(2), values: Float64Array.of(1, 2, 3, 10) };
  expect([...difference(fine, { mesh: grid(1), values: Float64Array.of(1) }).values]).toEqual([-3]);
});

test('there is no difference outside the overlap', () => {
  const half = difference(linear(grid(4), 0), linear(grid(4, [0.5, 0]), 2));
  expect(half.values.filter(Number.isNaN)).toHaveLength(8);
  expect(half.largest).toBeCloseTo(2, 12);
  expect(difference(linear(grid(4), 0), linear(grid(4, [3, 0]), 0)).largest).toBeNaN();
});

test('the gradient undoes Darcy’s law for a full tensor with gravity', () => {
  const mesh = buildMesh(gridSource({ grid: [1, 1, 1], size: [1, 1, 1], cell: 'hexahedron' }));
  const permeability = { components: 6, values: Float64Array.of(4, 3, 2, 1, 0.5, 0.25) };
  // -K (1, 2, 4), since grad p = (1, 2, 3) and g = (0, 0, -1).
  const velocity = Float64Array.of(-7, -9, -9.25);
  const found = pressureGradients(
    { mesh, permeability, gravity: [0, 0, -1] } as unknown as Problem,
    velocity,
  );
  [1, 2, 3].forEach((value, i) => expect(found[i]).toBeCloseTo(value, 12));
});
