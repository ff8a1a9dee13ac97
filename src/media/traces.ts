import { seededRandom } from '../core/random.ts';

/** Each trace crosses about this many others, whatever their number. */
const CROSSINGS = 4;

/** Straight fractures with uniform centres and directions in a box: x₀, y₀, x₁, y₁ of each. */
export function randomTraces(
  count: number,
  { min, size }: { min: number[]; size: number[] },
  seed: number,
): number[][] {
  const random = seededRandom(seed);
  // Buffon: two needles of length l in an area A cross with a chance of 2 l² / π A.
  const mean = Math.min(
    Math.sqrt((CROSSINGS * Math.PI * size[0] * size[1]) / (2 * count)),
    Math.hypot(...size) / 3,
  );
  return Array.from({ length: count }, () => {
    const [x, y] = [0, 1].map((axis) => min[axis] + size[axis] * random.uniform());
    const [half, angle] = [(mean * (0.5 + random.uniform())) / 2, Math.PI * random.uniform()];
    const [dx, dy] = [half * Math.cos(angle), half * Math.sin(angle)];
    return [x - dx, y - dy, x + dx, y + dy];
  });
}
