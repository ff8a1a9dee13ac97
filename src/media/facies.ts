/** Patterns of rock types. Each returns the number of the type at every sample. */
import { seededRandom } from '../core/random.ts';
import { direction, type Samples } from './frame.ts';

function classify(
  { points }: Samples,
  type: (x: number, y: number, z: number) => number,
): Int32Array {
  const types = new Int32Array(points.length / 3);
  for (let k = 0; k < types.length; k++) {
    types[k] = type(points[3 * k], points[3 * k + 1], points[3 * k + 2]);
  }
  return types;
}

/** 0 in the lowest corner's square, then 1 and 0 by turns. */
export function checkerboard(samples: Samples, squares: readonly number[]): Int32Array {
  const { min, size } = samples;
  const step = (value: number, i: number): number =>
    i < squares.length ? Math.floor(((value - min[i]) / size[i]) * squares[i]) : 0;
  return classify(samples, (x, y, z) => (step(x, 0) + step(y, 1) + step(z, 2)) & 1);
}

/** Beds that fill the box along its last axis, rising at `angle` degrees along its first. */
export function layers(
  samples: Samples,
  thicknesses: readonly number[],
  angle: number,
): Int32Array {
  const { min, size } = samples;
  const last = size.length - 1;
  const [cos, sin] = direction(last > 0 ? angle : 0);
  const span = Math.abs(cos) * size[last] + Math.abs(sin) * size[0];
  const total = thicknesses.reduce((sum, thickness) => sum + thickness);
  let top = 0;
  const tops = thicknesses.map((thickness) => ((top += thickness) / total - 0.5) * span);
  return classify(samples, (x, y, z) => {
    const up = (last === 2 ? z : last === 1 ? y : x) - min[last] - size[last] / 2;
    const height = cos * up - sin * (x - min[0] - size[0] / 2);
    let bed = 0;
    while (bed < tops.length - 1 && height >= tops[bed]) bed++;
    return bed;
  });
}

export interface LensOptions {
  readonly seed: number;
  readonly count: number;
  /** Semi-axes, one for each axis of the box. */
  readonly radii: readonly number[];
  readonly angle: number;
}

/** 1 inside equal ellipses or ellipsoids whose centres are scattered evenly over the box. */
export function lenses(samples: Samples, { seed, count, radii, angle }: LensOptions): Int32Array {
  const random = seededRandom(seed);
  const [cos, sin] = direction(angle);
  const [a, b = 1, c = 1] = radii;
  // In these coordinates every lens is a unit ball.
  const u = (x: number, y: number): number => (cos * x + sin * y) / a;
  const v = (x: number, y: number): number => (cos * y - sin * x) / b;
  const centres = Array.from({ length: count }, () => {
    const [x, y = 0, z = 0] = samples.min.map((low, i) => low + random.uniform() * samples.size[i]);
    return { u: u(x, y), v: v(x, y), w: z / c };
  }).sort((first, second) => first.v - second.v);

  return classify(samples, (x, y, z) => {
    const pu = u(x, y);
    const pv = v(x, y);
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >> 1;
      if (centres[middle].v < pv - 1) low = middle + 1;
      else high = middle;
    }
    for (let k = low; k < count && centres[k].v <= pv + 1; k++) {
      const centre = centres[k];
      if ((pu - centre.u) ** 2 + (pv - centre.v) ** 2 + (z / c - centre.w) ** 2 <= 1) return 1;
    }
    return 0;
  });
}

export interface ChannelOptions {
  readonly seed: number;
  readonly count: number;
  readonly width: number;
  /** By default a quarter of the box's height, 1/12 of its breadth and half of its length. */
  readonly thickness?: number;
  readonly amplitude?: number;
  readonly wavelength?: number;
  readonly angle: number;
}

/** 1 inside meandering channels, one in each of `count` strips that run at `angle` degrees. */
export function channels(samples: Samples, options: ChannelOptions): Int32Array {
  const [x0, y0 = 0, z0 = 0] = samples.min;
  const [sizeX, sizeY = 0, height = 0] = samples.size;
  const [cos, sin] = direction(options.angle);
  const length = Math.abs(cos) * sizeX + Math.abs(sin) * sizeY;
  const breadth = Math.abs(sin) * sizeX + Math.abs(cos) * sizeY;
  const { count, width } = options;
  const { thickness = height / 4, amplitude = breadth / 12, wavelength = length / 2 } = options;
  const random = seededRandom(options.seed);
  // A centre line is the sum of a main wave and a shorter, weaker one.
  const courses = Array.from({ length: count }, (_, strip) => ({
    offset: ((strip + 0.15 + 0.7 * random.uniform()) / count - 0.5) * breadth,
    depth: z0 + random.uniform() * height,
    long: (2 * Math.PI) / (wavelength * (0.75 + 0.5 * random.uniform())),
    short: (2 * Math.PI) / (wavelength * (0.35 + 0.2 * random.uniform())),
    longPhase: 2 * Math.PI * random.uniform(),
    shortPhase: 2 * Math.PI * random.uniform(),
  }));
  const [major, minor] = [0.8 * amplitude, 0.2 * amplitude];

  return classify(samples, (x, y, z) => {
    const along = cos * (x - x0 - sizeX / 2) + sin * (y - y0 - sizeY / 2);
    const across = cos * (y - y0 - sizeY / 2) - sin * (x - x0 - sizeX / 2);
    for (const { offset, depth, long, short, longPhase, shortPhase } of courses) {
      if (Math.abs(z - depth) > thickness / 2) continue;
      const steepest = Math.abs(major * long + minor * short);
      if (Math.abs(across - offset) > Math.abs(amplitude) + (width / 2) * (1 + steepest)) continue;
      const first = long * along + longPhase;
      const second = short * along + shortPhase;
      const gap = across - offset - major * Math.sin(first) - minor * Math.sin(second);
      const slope = major * long * Math.cos(first) + minor * short * Math.cos(second);
      if (4 * gap * gap <= width * width * (1 + slope * slope)) return 1;
    }
    return 0;
  });
}
