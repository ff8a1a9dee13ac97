import type { Mesh } from '../../mesh/types.ts';
import type { PointSampler } from '../point-sampler.ts';
import type { Ending, Streamline } from '../types.ts';

/** Steps across one box of the grid that keeps lines apart. */
const STEPS_PER_BOX = 4;
/** A line goes this many times across the mesh at most. */
const LONGEST = 6;
/** Slower than this share of the fastest is at rest. */
const STILL = 1e-7;

/**
 * Lines along any vector field, about `count` across the mesh. They are spread evenly and not by
 * flux, so closed eddies get theirs too: each box of a grid takes one line (after Jobard and Lefer,
 * "Creating evenly-spaced streamlines of arbitrary density").
 */
export function fieldLines(mesh: Mesh, sample: PointSampler, count: number): Streamline[] {
  const { axes, bounds } = mesh;
  const sides = axes.map((axis) => bounds.max[axis] - bounds.min[axis]);
  const volume = sides.reduce((product, side) => product * side);
  const across = axes.length === 3 ? Math.sqrt(count) : count;
  const spacing = volume ** (1 / axes.length) / across;
  const boxes = sides.map((side) => Math.max(1, Math.round(side / spacing)));
  const taken = new Int32Array(boxes.reduce((product, n) => product * n)).fill(-1);
  const step = spacing / STEPS_PER_BOX;
  const mostSteps = (LONGEST * Math.max(...sides)) / step;
  const vector = new Float64Array(3);

  function boxOf(point: readonly number[]): number {
    return axes.reduceRight((index, axis, k) => {
      const place = Math.floor(((point[axis] - bounds.min[axis]) / sides[k]) * boxes[k]);
      return index * boxes[k] + Math.min(boxes[k] - 1, Math.max(0, place));
    }, 0);
  }

  const seeds = Array.from(taken, (_, box) => {
    const point = [...bounds.min];
    axes.forEach((axis, k) => {
      point[axis] += (((box % boxes[k]) + 0.5) * sides[k]) / boxes[k];
      box = Math.floor(box / boxes[k]);
    });
    return { point, speed: sample(point, vector) ? Math.hypot(...vector) : 0 };
  }).sort((a, b) => b.speed - a.speed);
  const slowest = STILL * seeds[0].speed;

  /** The midpoint rule in arc length. Each vertex is x, y, z and the time. */
  function follow(
    start: number[],
    sense: number,
    line: number,
  ): { path: number[][]; ending: Ending } {
    const path: number[][] = [];
    const advance = (from: number[], at: number[], length: number): number[] | undefined => {
      if (!sample(at, vector)) return undefined;
      const speed = Math.hypot(vector[0], vector[1], vector[2]);
      const time = (sense * length) / speed;
      return speed > slowest ? from.map((x, i) => x + time * (i < 3 ? vector[i] : 1)) : undefined;
    };
    let [point, crowded] = [[...start, 0], 0];
    while (path.length < mostSteps) {
      const middle = advance(point, point, step / 2);
      const next = middle && advance(point, middle, step);
      if (!next || !sample(next, vector)) return { path, ending: 'boundary' };
      const gap = (other: number[]): number =>
        Math.hypot(next[0] - other[0], next[1] - other[1], next[2] - other[2]);
      if (path.length > 2 && gap(path[path.length - 2]) < step / 2) break;
      path.push((point = next));
      if (path.length > STEPS_PER_BOX && gap(start) < step) return { path, ending: 'loop' };
      const box = boxOf(next);
      if (taken[box] < 0) taken[box] = line;
      // A line may run beside another for a while, so that it is not cut where the flow narrows.
      crowded = taken[box] === line ? 0 : crowded + 1;
      if (crowded > 3 * STEPS_PER_BOX) break;
    }
    return { path, ending: 'stagnation' };
  }

  const lines: Streamline[] = [];
  seeds.forEach(({ point, speed }, line) => {
    if (!(speed > slowest) || taken[boxOf(point)] >= 0) return;
    taken[boxOf(point)] = line;
    const { path: ahead, ending } = follow(point, 1, line);
    const behind = ending === 'loop' ? [] : follow(point, -1, line).path.reverse();
    const path = [...behind, [...point, 0], ...ahead];
    if (path.length <= (ending === 'loop' ? 0 : 8 * STEPS_PER_BOX) && lines.length > 0) return;
    lines.push({
      points: Float64Array.from(path.flatMap((vertex) => vertex.slice(0, 3))),
      times: Float64Array.from(path, (vertex) => vertex[3] - path[0][3]),
      ending,
      endCell: -1,
      endFace: -1,
      flow: speed * spacing ** (axes.length - 1),
    });
  });
  return lines;
}
