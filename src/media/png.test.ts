import fc from 'fast-check';
import { zlibSync } from 'fflate';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { InputError } from '../core/errors.ts';
import { decodePng } from './png.ts';

const greys = Array.from({ length: 35 }, (_, k) => (k * k * 37) % 256);

function written(options: object) {
  const png = new PNG({ width: 7, height: 5 });
  png.data.set(greys.flatMap((grey) => [grey, grey, grey, 255]));
  return PNG.sync.write(png, options);
}

/** A PNG from its parts, with checksums of zero. */
function assembled(size: number[], format: number[], rows: number[], palette: number[] = []) {
  const word = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
  const chunk = (type: string, data: number[]) => [
    ...word(data.length),
    ...Buffer.from(type),
    ...data,
    ...word(0),
  ];
  return Uint8Array.from([
    ...written({}).subarray(0, 8),
    ...chunk('IHDR', [...size.flatMap(word), ...format]),
    ...chunk('PLTE', palette),
    ...chunk('IDAT', [...zlibSync(Uint8Array.from(rows))]),
    ...chunk('IEND', []),
  ]);
}

const levels = (bytes: Uint8Array) =>
  Array.from(decodePng(bytes).brightness, (b) => Math.round(255 * b));

test.each([0, 2, 4, 6])(
  'reads what pngjs writes in colour type %s, with every filter',
  (colorType) => {
    for (const filterType of [0, 1, 2, 3, 4])
      expect(levels(written({ colorType, filterType }))).toEqual(greys);
  },
);

test('reads palettes, 16 bits, transparency and interlacing', () => {
  const palette = [0, 0, 0, 0, 255, 0, 255, 255, 255];
  expect(levels(assembled([3, 1], [2, 3, 0, 0, 0], [0, 0b10_01_00_00], palette))).toEqual([
    255, 182, 0,
  ]);
  expect(levels(assembled([2, 1], [16, 0, 0, 0, 0], [0, 64, 64, 255, 255]))).toEqual([64, 255]);
  expect(levels(assembled([2, 1], [8, 4, 0, 0, 0], [0, 0, 0, 0, 255]))).toEqual([255, 0]);
  const passes = [0, 1, 0, 3, 0, 7, 9, 0, 2, 0, 8, 0, 4, 5, 6];
  expect(levels(assembled([3, 3], [8, 0, 0, 0, 1], passes))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test('names what is wrong', () => {
  expect(() => decodePng(Uint8Array.of(0xff, 0xd8, 0xff))).toThrow(/not a PNG/);
  expect(() => decodePng(written({}).subarray(0, 60))).toThrow(/cut off/);
  expect(() => decodePng(assembled([1e6, 1e6], [8, 0, 0, 0, 0], []))).toThrow(
    /limit is 25,000,000/,
  );
});

test('a changed byte gives a picture or an input error', () => {
  const good = written({});
  const property = fc.property(fc.nat(good.length - 1), fc.nat(255), (at, byte) => {
    try {
      return decodePng(Uint8Array.from(good).with(at, byte)).brightness.every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
