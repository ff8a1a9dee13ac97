import { determinant, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { unitMesh } from '../../../problem/testing/build-problem.ts';
import { regularityMap, singularExponent } from './regularity.ts';

const QUARTERS = Array(4).fill(Math.PI / 2);

test.each([1, 5, 161.4476, 1e8])(
  'a checkerboard of contrast %d has its closed form',
  (contrast) => {
    const exact = (4 / Math.PI) * Math.atan(contrast ** -0.5);
    expect(singularExponent(QUARTERS, [contrast, 1, contrast, 1])).toBeCloseTo(exact, 7);
  },
);

test('a straight interface is no singularity', () => {
  expect(singularExponent(QUARTERS, [100, 100, 1, 1])).toBeCloseTo(1, 7);
});

test.each([[[1, 7, 0.2, 30]], [[1000, 1, 1, 1]], [[1, 2, 3, 4]]])(
  'the exponent of %j is where the 8 × 8 matching system is first singular',
  (k) => {
    function matching(a) {
      const system = Matrix.zeros(8, 8);
      for (let border = 0; border < 4; border++) {
        const next = (border + 1) % 4;
        for (const [sector, turn, sign] of [
          [border, border + 1, 1],
          [next, next, -1],
        ]) {
          const [sin, cos] = [Math.sin, Math.cos].map((f) => sign * f((a * turn * Math.PI) / 2));
          system.setSubMatrix(
            [
              [sin, cos],
              [k[sector] * cos, -k[sector] * sin],
            ],
            2 * border,
            2 * sector,
          );
        }
      }
      return Math.sign(determinant(system));
    }
    const root = singularExponent(QUARTERS, k);
    for (let share = 0.02; share < 1; share += 0.02) {
      expect(matching(share * root)).toBe(matching(root - 1e-6));
    }
    expect(matching(root + 1e-6)).toBe(-matching(root - 1e-6));
  },
);

test.each(['triangle', 'quadrilateral'])(
  'the map finds the centre of a %s checkerboard',
  (cell) => {
    const mesh = unitMesh(cell, 4);
    const values = mesh.cellVolumes.map((_, c) =>
      (mesh.cellCentroids[3 * c] - 0.5) * (mesh.cellCentroids[3 * c + 1] - 0.5) > 0 ? 5 : 1,
    );
    regularityMap(mesh, { components: 1, values }).forEach((exponent, node) => {
      const central = mesh.coordinates[3 * node] === 0.5 && mesh.coordinates[3 * node + 1] === 0.5;
      expect(exponent).toBeCloseTo(central ? 0.535441 : 1, 6);
    });
  },
);
