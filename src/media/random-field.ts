import { type Random, seededRandom } from '../core/random.ts';
import { direction } from './frame.ts';

export interface FieldOptions {
  readonly seed: number;
  /** At r correlation lengths: exp(-r), exp(-r²), or Matérn's with the argument √(2ν) r. */
  readonly covariance: 'exponential' | 'gaussian' | 'matern';
  /** Matérn's ν. */
  readonly smoothness: number;
  /** One for each axis. */
  readonly lengths: readonly number[];
  /** Of the first length's direction, in degrees. */
  readonly angle: number;
}

const MODES = 1024;
/** Points are summed over all the waves in blocks that fit the cache. */
const BLOCK = 1024;
const TABLE_SIZE = 4096;
const COSINES = new Float64Array(TABLE_SIZE).map((_, k) =>
  Math.cos((2 * Math.PI * k) / TABLE_SIZE),
);

/**
 * A stationary Gaussian field of mean 0 and variance 1, as a sum of waves drawn from its spectrum
 * (Kraichnan, "Diffusion by a random velocity field"). It is a function of position alone, so every
 * mesh samples the same field. Points have three coordinates, along the mesh's axes.
 */
export function gaussianField(points: Float64Array, options: FieldOptions): Float64Array {
  const waves = drawWaves(options);
  const values = new Float64Array(points.length / 3);
  for (let first = 0; first < values.length; first += BLOCK) {
    addWaves(waves, points, values, first, Math.min(values.length, first + BLOCK));
  }
  return values;
}

function addWaves(
  waves: Float64Array,
  points: Float64Array,
  values: Float64Array,
  first: number,
  end: number,
): void {
  const amplitude = Math.sqrt(2 / MODES);
  for (let w = 0; w < waves.length; w += 8) {
    const ax = waves[w];
    const ay = waves[w + 1];
    const az = waves[w + 2];
    const a0 = waves[w + 3];
    const bx = waves[w + 4];
    const by = waves[w + 5];
    const bz = waves[w + 6];
    const b0 = waves[w + 7];
    for (let k = first; k < end; k++) {
      const x = points[3 * k];
      const y = points[3 * k + 1];
      const z = points[3 * k + 2];
      values[k] +=
        COSINES[(ax * x + ay * y + az * z + a0) & (TABLE_SIZE - 1)] +
        COSINES[(bx * x + by * y + bz * z + b0) & (TABLE_SIZE - 1)];
    }
  }
  for (let k = first; k < end; k++) values[k] *= amplitude;
}

/** Wave vector and phase of each mode, in steps of the cosine table. */
function drawWaves({ seed, covariance, smoothness, lengths, angle }: FieldOptions): Float64Array {
  const random = seededRandom(seed);
  const [cos, sin] = direction(angle);
  const [first, second = first, third = second] = lengths;
  const nu = covariance === 'exponential' ? 0.5 : smoothness;
  const waves = new Float64Array(4 * MODES);
  for (let at = 0; at < waves.length; at += 4) {
    // The spectrum of exp(-r²) is normal; that of Matérn's is Student's t with 2ν degrees of freedom.
    const spread = covariance === 'gaussian' ? Math.SQRT2 : Math.sqrt(nu / gamma(random, nu));
    const scale = (Math.min(spread, 1e6) * TABLE_SIZE) / (2 * Math.PI);
    const along = (scale * random.normal()) / first;
    const across = (scale * random.normal()) / second;
    waves[at] = cos * along - sin * across;
    waves[at + 1] = sin * along + cos * across;
    waves[at + 2] = (scale * random.normal()) / third;
    waves[at + 3] = TABLE_SIZE * random.uniform();
  }
  return waves;
}

/** Marsaglia and Tsang, "A simple method for generating gamma variables". */
function gamma(random: Random, shape: number): number {
  if (shape < 1) return gamma(random, shape + 1) * (1 - random.uniform()) ** (1 / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const normal = random.normal();
    const v = (1 + normal / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < normal ** 2 / 2 + d * (1 - v + Math.log(v))) {
      return d * v;
    }
  }
}
