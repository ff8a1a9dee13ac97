import { expect, test } from 'vitest';
import { BLANK, formatTick, tickDigits, ticksIn, toDisplayField } from './fields.ts';

test('values that single precision cannot hold keep their places', () => {
  const tiny = toDisplayField({ values: [1e-90, 1e-80, 1e-70], scale: 'log' });
  expect([...tiny.positions]).toEqual([0, 0.5, 1]);
  const close = toDisplayField({ values: [1e9, 1e9 + 0.25, 1e9 + 1] });
  expect([...close.positions]).toEqual([0, 0.25, 1]);
});

test('what cannot be shown is blank and does not stretch the range', () => {
  const field = toDisplayField({ values: [NaN, 0, -1, Infinity, 1, 10], scale: 'log' });
  expect(field.range).toEqual([1, 10]);
  expect([...field.positions.slice(0, 4)]).toEqual(Array(4).fill(Math.fround(BLANK)));
});

test.each([0, 7, -3e-20])('a field that is %d but for round-off lies mid-range', (value) => {
  const field = toDisplayField({ values: [value, value * (1 + 1e-15)] });
  expect(field.constant).toBe(true);
  expect([...field.positions]).toEqual([0.5, 0.5]);
});

test.each([
  [0, 1, 'linear', '0 0.2 0.4 0.6 0.8 1'],
  [1000.01, 1000.05, 'linear', '1000.01 1000.02 1000.03 1000.04 1000.05'],
  [0.02, 2e4, 'log', '1 100 1e4'],
  [0.5, 20, 'log', '1 3 10'],
] as const)('ticks from %d to %d on a %s scale', (low, high, scale, labels) => {
  const digits = tickDigits([low, high]);
  expect(
    ticksIn([low, high], scale, 4)
      .map((tick) => formatTick(tick, scale, digits))
      .join(' '),
  ).toBe(labels);
});
