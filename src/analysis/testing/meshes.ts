import { seededRandom } from '../../core/random.ts';
import { buildMesh } from '../../mesh/build.ts';
import type { CellName } from '../../mesh/grid.ts';
import { unitGrid } from '../../problem/testing/build-problem.ts';

/** The unit square or cube, its nodes moved by up to `amount` of a box without leaving their sides. */
export function distortedMesh(cell: CellName, n: number, seed = 1, amount = 0.15) {
  const source = unitGrid(cell, n);
  const random = seededRandom(seed);
  const coordinates = source.coordinates.map((x) =>
    x === 0 || x === 1 ? x : x + ((2 * random.uniform() - 1) * amount) / n,
  );
  return buildMesh({ ...source, coordinates });
}

/** The unit grid under a map of space. */
export function mappedMesh(
  cell: CellName,
  n: number,
  map: (x: number, y: number, z: number) => number[],
) {
  const source = unitGrid(cell, n);
  const coordinates = source.coordinates.slice();
  for (let k = 0; k < coordinates.length; k += 3) {
    coordinates.set(map(coordinates[k], coordinates[k + 1], coordinates[k + 2]), k);
  }
  return buildMesh({ ...source, coordinates });
}
