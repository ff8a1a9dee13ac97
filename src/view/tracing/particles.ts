import type { Streamline } from '../../analysis/types.ts';
import { seededRandom } from '../../core/random.ts';
import { toUnitBox, type UnitBox } from './unit-box.ts';

/** As in shaders/particles.wgsl. */
export const TRAIL_POINTS = 5;
/** Seconds between two points of a trail. */
export const TRAIL_LAG = 0.045;
/** Seconds that the median line takes on the screen. */
const MEDIAN_SECONDS = 7;
/** A line is cut after this many seconds, beyond which single precision would lose a frame's step. */
const LONGEST_SECONDS = 2000;
/** No line gets more particles than one this many times slower than the median. */
const CROWDING = 6;

/** Particles on their streamlines. Times are seconds on the screen, and points are in the unit box. */
export interface Swarm {
  /** x, y, z and time of each vertex, line after line. */
  readonly vertices: Float32Array;
  /** The first and last vertex of each particle's line. */
  readonly spans: Uint32Array;
  /** Of each particle, at the start. */
  readonly ages: Float32Array;
  /** The scene's time that passes in one second. */
  readonly timeScale: number;
}

export interface ParticleMover {
  readonly backend: 'cpu' | 'webgpu';
  /** Gives x, y, z of each particle's `TRAIL_POINTS` points, from its head back. */
  advance(seconds: number): Promise<Float32Array>;
  dispose(): void;
}

/**
 * Releases about `count` particles at even intervals on lines of equal flux, which fills the pores
 * evenly, as a dye would.
 */
export function releaseParticles(
  streamlines: readonly Streamline[],
  box: UnitBox,
  count: number,
): Swarm {
  const durationOf = ({ times }: Streamline): number => times[times.length - 1];
  const lines = streamlines.filter((line) => durationOf(line) > 0);
  const median = Float64Array.from(lines, durationOf).sort()[lines.length >> 1] ?? 1;
  const timeScale = median / MEDIAN_SECONDS;
  const weights = lines.map((line) => Math.min(durationOf(line) / median, CROWDING));
  const density = count / weights.reduce((sum, weight) => sum + weight, 0);

  const vertices = new Float32Array(4 * lines.reduce((sum, { times }) => sum + times.length, 0));
  const spans: number[] = [];
  const ages: number[] = [];
  const random = seededRandom(1);
  let next = 0;
  lines.forEach(({ points, times }, line) => {
    const first = next;
    const scaled = toUnitBox(box, points);
    let life = 0;
    for (let k = 0; k < times.length && life < LONGEST_SECONDS; k++, next++) {
      for (let i = 0; i < 3; i++) vertices[4 * next + i] = scaled[3 * k + i];
      vertices[4 * next + 3] = life = Math.min(times[k] / timeScale, LONGEST_SECONDS);
    }
    const particles = Math.max(1, Math.round(density * weights[line]));
    const phase = random.uniform();
    for (let k = 0; k < particles; k++) {
      spans.push(first, next - 1);
      ages.push(((k + phase) / particles) * life);
    }
  });
  return { vertices, spans: Uint32Array.from(spans), ages: Float32Array.from(ages), timeScale };
}

export function moveOnCpu({ vertices, spans, ages: initialAges }: Swarm): ParticleMover {
  const ages = initialAges.slice();
  const trails = new Float32Array(3 * TRAIL_POINTS * ages.length);

  function place(first: number, last: number, time: number, at: number): void {
    let low = first;
    let high = last;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (vertices[4 * middle + 3] <= time) low = middle;
      else high = middle;
    }
    const start = vertices[4 * low + 3];
    const along = (time - start) / Math.max(vertices[4 * high + 3] - start, 1e-30);
    const share = Math.min(1, Math.max(0, along));
    for (let i = 0; i < 3; i++) {
      trails[at + i] = (1 - share) * vertices[4 * low + i] + share * vertices[4 * high + i];
    }
  }

  return {
    backend: 'cpu',
    async advance(seconds) {
      for (let particle = 0; particle < ages.length; particle++) {
        const last = spans[2 * particle + 1];
        const life = vertices[4 * last + 3] + TRAIL_POINTS * TRAIL_LAG;
        ages[particle] = (ages[particle] + seconds) % life;
        for (let k = 0; k < TRAIL_POINTS; k++) {
          place(
            spans[2 * particle],
            last,
            ages[particle] - k * TRAIL_LAG,
            3 * (TRAIL_POINTS * particle + k),
          );
        }
      }
      return trails;
    },
    dispose() {},
  };
}
