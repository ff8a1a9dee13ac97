import { expect, test } from 'vitest';
import { BreakdownError } from '../linear-system.ts';
import { multiply, SparseBuilder } from '../sparse.ts';
import { incompleteLu } from './lu.ts';

function matrixOf(rows: number[][]) {
  const builder = new SparseBuilder(rows.length);
  rows.forEach((row, i) => {
    for (let j = row.length - 1; j >= 0; j--) if (row[j]) builder.add(i, j, row[j]);
  });
  return builder.build();
}

function undoes(rows: number[][], product: number[][]): void {
  const [x, y] = [Float64Array.of(1, -2, 3), new Float64Array(3)];
  multiply(matrixOf(product), x, y);
  incompleteLu(matrixOf(rows)).apply(y, y);
  y.forEach((value, i) => expect(value).toBeCloseTo(x[i], 13));
}

test('is exact where elimination makes no fill', () => {
  const rows = [
    [2, 1, 4],
    [-1, 3, 5],
    [7, 2, 1],
  ];
  undoes(rows, rows);
});

test('drops fill, and nothing else', () => {
  undoes(
    [
      [2, 1, 4],
      [6, 5, 0],
      [8, 0, 1],
    ],
    [
      [2, 1, 4],
      [6, 5, 12],
      [8, 4, 1],
    ],
  );
});

test('reports a zero pivot', () => {
  expect(() =>
    incompleteLu(
      matrixOf([
        [1, 2],
        [2, 4],
      ]),
    ),
  ).toThrow(BreakdownError);
  expect(() =>
    incompleteLu(
      matrixOf([
        [1, 2],
        [2, 0],
      ]),
    ),
  ).toThrow(/row 2 of 2/);
});
