import type { Mesh } from '../../../mesh/types.ts';
import { cross, minus, unit } from '../../../mesh/vectors.ts';
import type { Chart, MacroFace } from './types.ts';

type Vector = readonly number[];

/** A micro face as a macro face holds it: its nodes and normal follow n_F. */
export interface OrientedFace {
  readonly face: number;
  readonly sign: number;
  readonly nodes: readonly number[];
  readonly normal: Vector;
  readonly area: number;
}

/** The three numbers of `a` from `first` on, times `b`. */
export function dot3(a: ArrayLike<number>, b: ArrayLike<number>, first = 0): number {
  return a[first] * b[0] + a[first + 1] * b[1] + a[first + 2] * b[2];
}

const times = (a: Vector, factor: number): Vector => a.map((x) => x * factor);

/** Weighted by area, and so shorter than one where the face bends. */
export function meanNormal(part: readonly OrientedFace[]): Vector {
  const measure = part.reduce((sum, { area }) => sum + area, 0);
  return [0, 1, 2].map(
    (i) => part.reduce((sum, { normal, area }) => sum + area * normal[i], 0) / measure,
  );
}

function farthest(points: readonly Vector[], distance: (point: Vector) => number): Vector {
  let [best, most] = [points[0], -1];
  for (const point of points) {
    const own = distance(point);
    // The margin lets the order of the points, and not their rounding, settle a tie.
    if (own > most * (1 + 1e-10)) [best, most] = [point, own];
  }
  return best;
}

export function chartOf(
  mesh: Mesh,
  part: readonly OrientedFace[],
): Pick<MacroFace, 'measure' | 'diameter' | 'frame' | 'chart'> {
  const x = mesh.coordinates;
  const nodes = [...new Set(part.flatMap((micro) => micro.nodes))];
  const points = nodes.map((node) => [x[3 * node], x[3 * node + 1], x[3 * node + 2]]);
  const measure = part.reduce((sum, { area }) => sum + area, 0);
  const normal = unit(meanNormal(part));
  const from = (origin: Vector): Vector =>
    farthest(points, (p) => Math.hypot(p[0] - origin[0], p[1] - origin[1], p[2] - origin[2]));
  const a = from(from(points[0]));
  const b = from(a);
  const diameter = Math.hypot(...minus(a, b));

  if (mesh.dimension === 2) {
    const arc = new Float64Array(part.length + 1);
    part.forEach(({ area }, k) => (arc[k + 1] = arc[k] + area / measure));
    arc[part.length] = 1;
    const [first, second] = mesh.axes;
    const frame = Float64Array.of(...normal, 0, 0, 0);
    frame[3 + first] = -normal[second];
    frame[3 + second] = normal[first];
    return { measure, diameter, frame, chart: { arc } };
  }

  const tangent = firstTangent(part, normal, x);
  const tangents = [tangent, cross(normal, tangent)];
  const frame = Float64Array.from([normal, ...tangents].flat());
  const chart = triangleChart(points, a, b, measure) ?? boxChart(points, tangents);
  return { measure, diameter, frame, chart };
}

/** Along an edge if the face is made of quadrilaterals, and otherwise along an axis. */
function firstTangent(
  [{ nodes }]: readonly OrientedFace[],
  normal: Vector,
  x: Float64Array,
): Vector {
  const least = Math.min(...normal.map(Math.abs));
  const axis = normal.findIndex((component) => Math.abs(component) <= least + 1e-8);
  const edge = [0, 1, 2].map((i) => x[3 * nodes[1] + i] - x[3 * nodes[0] + i]);
  const alongEdge = nodes.length === 4 && Math.abs(dot3(unit(edge), normal)) < 0.5;
  const guess = alongEdge ? edge : [0, 1, 2].map((i) => Number(i === axis));
  return unit(minus(guess, times(normal, dot3(guess, normal))));
}

/** Barycentric coordinates, if the face is the triangle with the longest side from a to b. */
function triangleChart(
  points: readonly Vector[],
  a: Vector,
  b: Vector,
  measure: number,
): Chart | undefined {
  const u = minus(b, a);
  const v = minus(
    farthest(points, (point) => Math.hypot(...cross(u, minus(point, a)))),
    a,
  );
  const w = cross(u, v);
  if (Math.abs(Math.hypot(...w) / 2 - measure) > 1e-9 * measure) return undefined;
  const duals = [cross(v, w), cross(w, u)].map((row) => times(row, 1 / dot3(w, w)));
  return { rows: Float64Array.from(duals.flatMap((r) => [...r, -dot3(r, a)])), triangular: true };
}

function boxChart(points: readonly Vector[], tangents: readonly Vector[]): Chart {
  const rows = tangents.flatMap((tangent) => {
    const low = points.reduce((least, point) => Math.min(least, dot3(point, tangent)), Infinity);
    const high = points.reduce((most, point) => Math.max(most, dot3(point, tangent)), -Infinity);
    return times([...tangent, -low], 1 / (high - low));
  });
  return { rows: Float64Array.from(rows), triangular: false };
}
