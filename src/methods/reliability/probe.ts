import { seededRandom } from '../../core/random.ts';
import { fittedSlope } from '../../core/slope.ts';
import { extent, maxAbs } from '../../linalg/vector.ts';
import type { Diagnostic, Problem } from '../../problem/types.ts';
import { triangleQualities } from './diagnostics.ts';
import { TriangleInverse } from './triangle-inverse.ts';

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

/** How the triangle's route fares on the flattest cell. The closed form in 64 bits is the yardstick. */
export function probeWorstTriangle(problem: Problem, triangle: TriangleInverse): Diagnostic[] {
  const qualities = triangleQualities(problem.mesh);
  const cell = qualities.indexOf(extent(qualities).min);
  const sound = new TriangleInverse('closed-form', 'double');
  for (const route of [sound, triangle]) {
    route.load(problem, cell);
    route.compute();
  }
  const error = relativeError(triangle.inverse, Float64Array.from(sound.inverse));
  return [
    { id: 'inverseError', label: 'Error of inverse, worst triangle', value: error },
    { id: 'regularity', label: 'Regularity, worst triangle', value: regularity(triangle) },
  ];
}

/** At most 1, which says that no digit is right: a route may even divide by zero. */
export function relativeError(computed: ArrayLike<number>, exact: Float64Array): number {
  const gaps = exact.map((entry, k) => entry - computed[k]);
  return gaps.every(Number.isFinite) ? Math.min(1, maxAbs(gaps) / maxAbs(exact)) : 1;
}
