import type { PointSampler } from '../../analysis/point-sampler.ts';
import type { Mesh } from '../../mesh/types.ts';

/** Straight arrows, with x, y, z for each in every array. */
export interface Glyphs {
  readonly points: Float64Array;
  /** Scaled to be drawn. */
  readonly vectors: Float64Array;
  /** The displacement of each point. */
  readonly shifts: Float64Array;
}

const MOST_GLYPHS = 2500;
const SPREAD_POINTS = 350;

/** The longest are about as long as the gaps between the points. */
export function glyphsOf(
  { axes, bounds }: Mesh,
  allPoints: Float64Array,
  allVectors: Float64Array,
  shift?: PointSampler,
): Glyphs {
  const stride = Math.ceil(allPoints.length / 3 / MOST_GLYPHS);
  const kept = (_: number, k: number): boolean => Math.floor(k / 3) % stride === 0;
  const [points, vectors] = [allPoints.filter(kept), allVectors.filter(kept)];
  const count = points.length / 3;
  const sizes = new Float64Array(count).map((_, k) =>
    Math.hypot(...vectors.subarray(3 * k, 3 * k + 3)),
  );
  // A percentile, so that one corner does not shrink every other arrow.
  const reference = sizes.toSorted()[Math.floor(0.95 * count)] || Math.max(0, ...sizes) || 1;
  const volume = axes.reduce((product, axis) => product * (bounds.max[axis] - bounds.min[axis]), 1);
  const gap = (volume / Math.max(count, 30)) ** (1 / axes.length);
  const shifts = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    shift?.(points.subarray(at, at + 3), shifts.subarray(at, at + 3));
  }
  const scaled = vectors.map(
    (entry, k) => (gap * entry) / Math.max(reference, sizes[Math.floor(k / 3)] / 1.5),
  );
  return { points, vectors: scaled, shifts };
}

/** A vector field at the centres of equal boxes that fill the mesh. */
export function spreadVectors(
  { bounds: { min, max } }: Mesh,
  sample: PointSampler,
): Omit<Glyphs, 'shifts'> {
  const sides = max.map((end, axis) => end - min[axis]);
  const spacing = Math.cbrt((sides[0] * sides[1] * sides[2]) / SPREAD_POINTS) || Infinity;
  const [nx, ny, nz] = sides.map((side) => Math.max(1, Math.round(side / spacing)));
  const [points, vectors]: number[][] = [[], []];
  const vector = new Float64Array(3);
  for (let box = 0; box < nx * ny * nz; box++) {
    const shares = [
      ((box % nx) + 0.5) / nx,
      ((Math.floor(box / nx) % ny) + 0.5) / ny,
      (Math.floor(box / nx / ny) + 0.5) / nz,
    ];
    const point = shares.map((share, axis) => min[axis] + share * sides[axis]);
    if (!sample(point, vector)) continue;
    points.push(...point);
    vectors.push(...vector);
  }
  return { points: Float64Array.from(points), vectors: Float64Array.from(vectors) };
}

/** Tail and head of each arrow, on a shape deformed by `scale`. */
export function glyphEnds({ points, vectors, shifts }: Glyphs, scale: number): number[][][] {
  return Array.from({ length: points.length / 3 }, (_, k) => {
    const tail = [0, 1, 2].map((i) => points[3 * k + i] + scale * shifts[3 * k + i]);
    return [tail, tail.map((x, i) => x + vectors[3 * k + i])];
  });
}
