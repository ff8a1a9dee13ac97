import { describe, expect, test } from 'vitest';
import { distortedMesh, mappedMesh } from '../../analysis/testing/meshes.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { unitMesh } from '../../problem/testing/build-problem.ts';
import type { Mesh } from '../../mesh/types.ts';
import { Projection } from '../projection.ts';
import { pictureBounds, SolidCamera } from './camera.ts';
import { Extractor, skeletonOf } from './extractor.ts';
import { pick } from './pick.ts';
import type { Surface } from './surface.ts';

const clip = [
  [0, 1],
  [0, 1],
  [0, 1],
] as const;

/** The volume is that of Gauss's theorem, and is right only for a closed surface that faces out. */
function measure({ positions, triangles }: Surface) {
  let [area, volume] = [0, 0];
  for (let k = 0; k < triangles.length; k += 3) {
    const [a, b, c] = [0, 1, 2].map((n) => [
      ...positions.subarray(3 * triangles[k + n], 3 * triangles[k + n] + 3),
    ]);
    const normal = [0, 1, 2].map((i) => {
      const [u, v] = [(i + 1) % 3, (i + 2) % 3];
      return (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
    });
    area += Math.hypot(...normal) / 2;
    volume += normal.reduce((sum, n, i) => sum + n * (a[i] + 1 + i), 0) / 6;
  }
  return { area, volume };
}
const close = (area: number, volume: number) => ({
  area: expect.closeTo(area, 5),
  volume: expect.closeTo(volume, 5),
});

function cameraOn({ bounds }: Mesh, exaggeration: number) {
  const viewport = { width: 800, height: 500, margins: [10, 20, 30, 40] } as const;
  const picture = new Projection(pictureBounds(bounds, exaggeration), viewport, null);
  return new SolidCamera(bounds, picture, { azimuth: 35, elevation: 28 }, exaggeration);
}

describe.each(['tetrahedron', 'prism', 'hexahedron'] as const)('%s', (name) => {
  test('the whole body shows its boundary alone', () => {
    const mesh = distortedMesh(name, 4);
    const surface = new Extractor(skeletonOf(mesh)).extract({ clip });
    expect(surface.faceCount).toBe(mesh.boundaryFaces.length);
    expect(measure(surface)).toEqual(close(6, 1));
  });

  test.each([0.5, 0.63])('a body clipped at %f is closed', (level) => {
    const surface = new Extractor(unitMesh(name, 4)).extract({
      clip: [
        [0.25, 1],
        [0, level],
        [0.1, 0.9],
      ],
    });
    expect(measure(surface)).toEqual(close(2 * (0.75 * level + 0.8 * level + 0.6), 0.6 * level));
  });

  test.each([0, 0.37, 0.5, 1])('slices at %f cover their planes once', (level) => {
    const mesh = mappedMesh(name, 4, (x, y, z) => [x * x, y, z]);
    const surface = new Extractor(mesh).extract({ clip, slices: [level, null, level] });
    expect(measure(surface).area).toBeCloseTo(2, 5);
  });

  // Where a plane runs along a warped face, the sections to either side overlap.
  test('slices through distorted cells leave no gap', () => {
    const mesh = distortedMesh(name, 4);
    const surface = new Extractor(mesh).extract({ clip, slices: [null, null, 0.5] });
    const camera = cameraOn(mesh, 1);
    for (let k = 1; k < 200; k++) {
      expect(pick(surface, camera, camera.toScreen([k / 200, (0.618 * k) % 1, 0.5]))).toBeDefined();
    }
  });

  test('a threshold encloses the cells that pass it, and a layer its own', () => {
    const mesh = unitMesh(name, 4);
    const extractor = new Extractor(mesh);
    const values = (extractor.values = mesh.cellVolumes.map((_, cell) => (cell * 7) % 5));
    const passing = mesh.cellVolumes.reduce(
      (sum, volume, cell) => sum + (values[cell] >= 3 ? volume : 0),
      0,
    );
    expect(measure(extractor.extract({ clip, threshold: [3, 9] })).volume).toBeCloseTo(passing, 5);
    const layer = extractor.extract({ clip, layer: 2 });
    expect(measure(layer)).toEqual(close(3, 0.25));
    expect(
      layer.cells.every((cell) => Math.floor(4 * mesh.cellCentroids[3 * cell + 2]) === 2),
    ).toBe(true);
  });

  test('a pick gives back the point that was projected, and its cell', () => {
    const mesh = mappedMesh(name, 4, (x, y, z) => [100 + 8 * x, 5 * y, z]);
    const surface = new Extractor(mesh).extract({ clip, slices: [null, null, 0.6] });
    const camera = cameraOn(mesh, 3);
    const point = [102.3, 3.1, 0.6];
    expect(pick(surface, camera, camera.toScreen(point))).toEqual({
      point: point.map((x) => expect.closeTo(x, 5)),
      cell: locatorOf(mesh).find(point),
      axis: 2,
    });
    expect(pick(surface, camera, [1, 1])).toBeUndefined();
  });
});

test('a tilted surface is clipped like any other', () => {
  const surface = new Extractor(mappedMesh('triangle', 3, (x, y) => [x, y, x])).extract({
    clip: [
      [0, 0.5],
      [0, 1],
      [0, 1],
    ],
  });
  expect(measure(surface).area).toBeCloseTo(Math.SQRT1_2, 6);
});
