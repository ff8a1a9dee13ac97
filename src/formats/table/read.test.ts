import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { read, valuesOf } from '../../scene/imports/testing/memory.ts';

describe('a matrix', () => {
  test.each([
    ['commas', '1.5,0.0225\n1250.5,4\n'],
    ['spaces and Fortran numbers', '  1.5D0   .0225\n 1.2505d+3 4.'],
    ['semicolons and decimal commas', '1,5;0,0225\r\n1250,5;4\r\n'],
    ['tabs and decimal commas', '1,5\t0,0225\r1250,5\t4\r'],
    ['spaces and decimal commas', '1,5 0,0225\n1250,5 4\n'],
    ['points between thousands', '1,5;0,0225\n1.250,5;4\n'],
    ['spaces between thousands', '1,5;0,0225\n1\u00a0250,5;4\n'],
    ['quotes and commas between thousands', '"1.5","0.0225"\n"1,250.5","4"\n'],
    ['titles, comments and blank rows', 'Layer 36, 2 by 2\n,\n# mD\n1.5,0.0225\n\n1250.5,4\n,\n'],
    ['a separator line and trailing separators', 'sep=;\n1.5; 0.0225;\n1250.5; 4;\n'],
    ["pandas' labels", ',0,1\n0,1.5,0.0225\n1,1250.5,4\n'],
    ["R's labels", '"","V1","V2"\n"1",1.5,0.0225\n"2",1250.5,4\n'],
    ['a column of remarks', '1.5,0.0225,fine\n1250.5,4,coarse\n'],
    ['gzip', gzipSync('1.5,0.0225\n1250.5,4\n')],
  ])('with %s', async (_, content) => {
    const { arrays, raster } = await read(content);
    expect(arrays.map(({ values }) => [...values])).toEqual([[1.5, 0.0225, 1250.5, 4]]);
    expect(raster?.lineLength).toBe(2);
  });
});

test('a list may have ragged lines and repeats', async () => {
  expect(await valuesOf('1 2 3\n2*4\n')).toEqual({ values: [1, 2, 3, 4, 4] });
});

test('decimal commas are found even after many rows of zeros', async () => {
  const { values } = await valuesOf(`${'0\t0\n'.repeat(1000)}${'0,5\t1,5\n'.repeat(3)}`);
  expect(values.slice(-3)).toEqual([1.5, 0.5, 1.5]);
});

test('named columns are found under titles and above units', async () => {
  const table = 'Core data\nWell,Rock,Rock\nname,KX,Ky\n-,mD,mD\nA,1,2\nB,3,4\n';
  expect(await valuesOf(table)).toEqual({ KX: [1, 3], Ky: [2, 4] });
  expect(await valuesOf('K\n1,5\n2,5\n')).toEqual({ K: [1.5, 2.5] });
});

test('a header may be a comment, as NumPy writes it', async () => {
  expect((await read('# x y K\n0 0 1\n0.3 1 2\n')).points?.coordinates).toHaveLength(6);
  expect(await valuesOf('# some random values\n1 2 3\n')).toEqual({ values: [1, 2, 3] });
});

test('lines may be very long', async () => {
  const { values } = await valuesOf(`${'1.5e0,'.repeat(120_000)}\n`.repeat(3));
  expect(values).toHaveLength(360_000);
});

test('points that fill a lattice become a raster, in whatever order they come', async () => {
  for (const header of ['X (m),Y (m),K\n', '']) {
    const file = await read(`${header}30,1,3\n10,3,4\n10,1,1\n20,3,5\n20,1,2\n30,3,6\n`);
    expect(file.raster).toMatchObject({ counts: [3, 2], origin: [5, 0], size: [30, 4] });
    expect([...file.arrays[0].values]).toEqual([1, 2, 3, 4, 5, 6]);
  }
});

test.each([
  ['1,5\n2,5\n', /line 1: "1,5" could be two values, or one with a decimal comma.*sep=/],
  ['1,250\t2,500\n3,750\t4,125\n', /line 1: the comma in "1,250" could mark decimals or thousands/],
  ['1.5,2,3\n4,,6\n7,8,9\n', /line 2, column 2: a value is missing/],
  ['#DIV/0!,2.5,3\n4,5,6\n', /line 1, column 1: "#DIV\/0!" is not a number/],
  ['about 1,2.5,3\n4,5,6\n', /line 1, column 1: "about 1" is not a number/],
  ['1.5\nn/a\n2\n', /line 2, column 1: "n\/a" is not a number/],
  ['1,5;2,5\n3,5;4.5\n', /line 2, column 2: "4.5" is not a number/],
  ['x,y,K\n0,0,1\n1,1,2\n0,1\n', /line 4 has 2 values, but the first row has 3/],
  ['x,y,K\n0,0,1\n1,1,2\nTotal,1,3\n', /line 4, column 1: "Total" is not a number/],
  ['x,y,K\n0,0,\n1,1,\n0.5,1,\n', /column "K" has no values/],
  ['well,K\nA,1\nB,2\nTotal,3\n', /line 4: the row "Total" is not data/],
  ['x,y,K\n', /holds no numbers/],
  ['', /empty/],
  ['PK\x03\x04', /workbook/],
])('%j is refused with its cause', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
