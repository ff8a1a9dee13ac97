import { seededRandom } from '../../core/random.ts';
import { fittedSlope } from '../../core/slope.ts';
import type { TriangleInverse } from './triangle-inverse.ts';

const SAMPLES = 16;
/** How many low bits of the mantissa are disturbed, in turn. */
const DOUBLE_BITS = [4, 8, 12, 16, 20];
const SINGLE_BITS = [2, 4, 6, 8, 10];

/**
 * Disturbs the low bits of the triangle's corners, and fits log(spread of B⁻¹) against log(amplitude).
 * The slope is 1 if the output follows the input, and 0 if the route's own round-off drowns it.
 */
export function regularity(triangle: TriangleInverse): number {
  const { corners, inverse } = triangle;
  const given = corners.slice();
  const single = corners instanceof Float32Array;
  const amplitudes = (single ? SINGLE_BITS : DOUBLE_BITS).map((n) => 2 ** (n - (single ? 23 : 52)));
  const random = seededRandom(1);
  const spreads = amplitudes.map((amplitude) => {
    const lowest = new Float64Array(9).fill(Infinity);
    const highest = new Float64Array(9).fill(-Infinity);
    for (let sample = 0; sample < SAMPLES; sample++) {
      given.forEach((x, k) => (corners[k] = x * (1 + amplitude * (2 * random.uniform() - 1))));
      triangle.compute();
      inverse.forEach((entry, k) => {
        lowest[k] = Math.min(lowest[k], entry);
        highest[k] = Math.max(highest[k], entry);
      });
    }
    return Math.max(...highest.map((high, k) => high - lowest[k]));
  });
  corners.set(given);
  const slope = fittedSlope(amplitudes, spreads);
  return Number.isFinite(slope) ? slope : 0;
}
