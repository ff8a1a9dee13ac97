import { markScale, type Point, type Projection } from './projection.ts';

/** Staggered rows of points, fixed to the domain so that panning carries the arrows along. */
export interface Lattice {
  readonly origin: Point;
  readonly spacing: number;
  /** First and last column, then first and last row. */
  readonly window: readonly [number, number, number, number];
}

/** Writes the vector at a point; false outside the domain. */
export type VectorSampler = (x: number, y: number, out: Float64Array) => boolean;

/** A short stretch of a field line. */
export interface Arrow {
  /** x, y from tail to head. */
  readonly points: number[];
  /** From 0 to 1, rising with the vector's length. */
  readonly strength: number;
}

/** In pixels, on a laptop's screen with the domain fitted. */
const SPACING = 33;
/** Rows and columns beyond the screen, ready for a pan. */
const APRON = 3;
const ROW_PITCH = Math.sqrt(3) / 2;
const STEPS_EACH_WAY = 3;
/** Vectors shorter than this share of the reference length get no arrow. */
const WEAKEST = 2e-3;

export function latticeFor(projection: Projection): Lattice {
  const { bounds, viewport, scale, camera } = projection;
  const magnification = 2 ** (Math.round(2 * Math.log2(camera.zoom)) / 2);
  const pixels = (SPACING * markScale(viewport) * camera.zoom) / magnification;
  const spacing = Number((pixels / scale).toPrecision(3));
  const [left, top] = projection.toWorld([0, 0]);
  const [right, bottom] = projection.toWorld([viewport.width, viewport.height]);
  const origin: Point = [(bounds.min[0] + bounds.max[0]) / 2, (bounds.min[1] + bounds.max[1]) / 2];
  const span = (axis: number, low: number, high: number, pitch: number): [number, number] => [
    Math.floor((Math.max(low - APRON * pitch, bounds.min[axis]) - origin[axis]) / pitch),
    Math.ceil((Math.min(high + APRON * pitch, bounds.max[axis]) - origin[axis]) / pitch),
  ];
  return {
    origin,
    spacing,
    window: [...span(0, left, right, spacing), ...span(1, bottom, top, ROW_PITCH * spacing)],
  };
}

export function latticePoints({ origin, spacing, window }: Lattice): Point[] {
  const points: Point[] = [];
  for (let row = window[2]; row <= window[3]; row++) {
    for (let column = window[0]; column <= window[1]; column++) {
      const x = origin[0] + (column + (row & 1) / 2) * spacing;
      points.push([x, origin[1] + row * ROW_PITCH * spacing]);
    }
  }
  return points;
}

/** Arrows that bend with the field. Their length goes with the square root of its size. */
export function traceArrows(lattice: Lattice, sample: VectorSampler): Arrow[] {
  const { spacing } = lattice;
  const vector = new Float64Array(2);
  const seeds: { x: number; y: number; size: number }[] = [];
  for (const [x, y] of latticePoints(lattice)) {
    if (sample(x, y, vector)) seeds.push({ x, y, size: Math.hypot(vector[0], vector[1]) });
  }
  // A percentile, so that one well does not shrink every other arrow.
  const reference = Float64Array.from(seeds, ({ size }) => size).sort()[
    Math.floor(0.92 * seeds.length)
  ];

  function follow(x: number, y: number, step: number, size: number): number[][] {
    const path: number[][] = [];
    sample(x, y, vector);
    for (let k = 0; k < STEPS_EACH_WAY; k++) {
      const length = Math.hypot(vector[0], vector[1]);
      x += (step * vector[0]) / length;
      y += (step * vector[1]) / length;
      // An arrow stops short of a wall or a barrier.
      if (!sample(x, y, vector) || Math.hypot(vector[0], vector[1]) < 0.02 * size) break;
      path.push([x, y]);
    }
    return path;
  }

  return seeds
    .filter(({ size }) => size > WEAKEST * reference)
    .map(({ x, y, size }) => {
      const strength = Math.sqrt(Math.min(1, size / reference));
      const step = (spacing * (0.16 + 0.68 * strength)) / (2 * STEPS_EACH_WAY);
      const path = [...follow(x, y, -step, size).reverse(), [x, y], ...follow(x, y, step, size)];
      return { points: path.flat(), strength };
    })
    .filter(({ points }) => points.length >= 6);
}
