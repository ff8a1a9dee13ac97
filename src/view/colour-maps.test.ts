import { expect, test } from 'vitest';
import { COLOUR_MAPS, type ColourMap } from './colour-maps.ts';

/** Approximate weights of linear red, green and blue in the brightness that each eye sees. */
const EYES = {
  normal: [0.2126, 0.7152, 0.0722],
  'M cones only (protanopia)': [0.1, 0.79, 0.11],
  'L cones only (deuteranopia)': [0.273, 0.664, 0.063],
};

const cases = Object.entries(COLOUR_MAPS).flatMap(([id, map]) =>
  Object.entries(EYES).map(([eye, weights]) => ({ id, map: map as ColourMap, eye, weights })),
);

test.each(cases)('lightness orders the values of $id: $eye', ({ map, weights }) => {
  const lightness = (position: number) =>
    Math.cbrt(
      map.at(position).reduce((sum, channel, k) => sum + weights[k] * (channel / 255) ** 2.2, 0),
    );
  for (const [from, to] of map.diverging
    ? [
        [0, 0.5],
        [1, 0.5],
      ]
    : [[0, 1]]) {
    const steps = Array.from({ length: 13 }, (_, k) => lightness(from + ((to - from) * k) / 12));
    expect(steps).toEqual(steps.toSorted((a, b) => a - b));
    expect(steps[12] - steps[0]).toBeGreaterThan(0.5);
  }
});
