import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { extremeEigenvalue } from './tensor-field.ts';

test.each([[[0, 1]], [[0, 2]], [[1, 2]], [[0, 1, 2]]])('extreme eigenvalues along %j', (axes) => {
  const [xx, yy, zz, xy, yz, xz] = [4, 2, 7, 1, -0.5, 2];
  const full = new Matrix([
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ]);
  const expected = new EigenvalueDecomposition(full.selection(axes, axes)).realEigenvalues;
  const field = { components: 6 as const, values: Float64Array.of(xx, yy, zz, xy, yz, xz) };
  expect(extremeEigenvalue(field, 0, axes, -1)).toBeCloseTo(Math.min(...expected), 12);
  expect(extremeEigenvalue(field, 0, axes, 1)).toBeCloseTo(Math.max(...expected), 12);
});
