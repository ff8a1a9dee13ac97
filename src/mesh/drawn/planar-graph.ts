import { orient2d } from 'robust-predicates';
import { InputError } from '../../core/errors.ts';
import { formatCount, formatPoint } from '../../core/format.ts';

export type Point = readonly [number, number];

/** Points and the straight lines between them. */
export interface PlanarGraph {
  readonly points: readonly Point[];
  readonly segments: readonly Segment[];
}

export interface Segment {
  readonly from: number;
  readonly to: number;
  /** The boundary groups that it belongs to. */
  readonly groups: readonly string[];
}

const MAX_GRAPH_POINTS = 50_000;
/** Points and lines this close, as a share of the drawing's size, touch. */
const TOUCHING = 1e-8;
const MAX_ROUNDS = 12;

/** Positive when a, b, c run anticlockwise. The sign is exact. */
export function turn(a: Point, b: Point, c: Point): number {
  return -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function pointBetween(a: Point, b: Point, share: number): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** How far from a to b the foot of p is. */
export function shareAlong(p: Point, a: Point, b: Point): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  return ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy);
}

export function distanceToSegment(p: Point, a: Point, b: Point): number {
  return distance(p, pointBetween(a, b, Math.max(0, Math.min(1, shareAlong(p, a, b)))));
}

export function boundingBox(points: readonly Point[]): { low: Point; high: Point; size: number } {
  const corner = (pick: (a: number, b: number) => number): Point =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  const [low, high] = [corner(Math.min), corner(Math.max)];
  return { low, high, size: distance(low, high) };
}

/**
 * The same drawing with no point repeated, none inside a segment, and no segments that cross or
 * overlap. `onCrossing` hears of each place where two segments pass through each other.
 * With `reach`, points touch segments that are that near, and other points twice as far.
 */
export function untangle(
  graph: PlanarGraph,
  onCrossing?: (at: Point) => void,
  reach?: number,
): PlanarGraph {
  const { low, high, size } = boundingBox(graph.points);
  const magnitude = Math.max(...[...low, ...high].map(Math.abs));
  const tolerance = (reach ?? TOUCHING * size) + 1e-14 * magnitude;
  // A rounded crossing bends its segments a little, which can make them meet others.
  for (let round = 0; ; round++) {
    checkPointCount(graph.points.length);
    graph = mergeDuplicates(graph, reach ? 2 * tolerance : tolerance);
    const { points, cuts } = findCuts(graph, tolerance, onCrossing);
    const trouble = cuts.find((list) => list.length > 0);
    if (!trouble) return graph;
    if (round === MAX_ROUNDS) {
      const place = formatPoint(points[trouble[0]]);
      throw new InputError(`lines nearly coincide at ${place}. Join them or move them apart.`);
    }
    const segments = graph.segments.flatMap(({ from, to, groups }, k) => {
      const share = (point: number): number => shareAlong(points[point], points[from], points[to]);
      const chain = [from, ...cuts[k].sort((a, b) => share(a) - share(b)), to];
      return chain.slice(1).map((end, i) => ({ from: chain[i], to: end, groups }));
    });
    graph = { points, segments };
  }
}

function checkPointCount(count: number): void {
  if (count <= MAX_GRAPH_POINTS) return;
  throw new InputError(
    `the drawing has too many corners and crossings; the limit is ${formatCount(MAX_GRAPH_POINTS)}.`,
  );
}

function mergeDuplicates(graph: PlanarGraph, tolerance: number): PlanarGraph {
  const points: Point[] = [];
  const squares = new Map<string, number[]>();
  const numbers = graph.points.map((point) => {
    const [i, j] = point.map((value) => Math.floor(value / tolerance));
    for (let k = 0; k < 9; k++) {
      const near = squares.get(`${i + (k % 3) - 1} ${j + Math.floor(k / 3) - 1}`);
      const twin = near?.find((other) => distance(points[other], point) <= tolerance);
      if (twin !== undefined) return twin;
    }
    squares.set(`${i} ${j}`, [...(squares.get(`${i} ${j}`) ?? []), points.length]);
    return points.push(point) - 1;
  });
  const segments = new Map<number, Segment>();
  for (const segment of graph.segments) {
    const [from, to] = [numbers[segment.from], numbers[segment.to]].sort((a, b) => a - b);
    const key = from * points.length + to;
    const groups = [...new Set([...(segments.get(key)?.groups ?? []), ...segment.groups])];
    if (from !== to) segments.set(key, { from, to, groups });
  }
  return { points, segments: [...segments.values()] };
}

/** The points at which each segment must be cut. Crossings are added to the graph's points. */
function findCuts(
  graph: PlanarGraph,
  tolerance: number,
  onCrossing?: (at: Point) => void,
): { points: Point[]; cuts: number[][] } {
  const points = [...graph.points];
  const cuts = graph.segments.map((): number[] => []);
  // A sweep along x over the segments, and over the points as segments of no length.
  const items = [...graph.segments, ...points.map((_, k) => ({ from: k, to: k }))]
    .map(({ from, to }, index) => ({ from, to, index, ...boundingBox([points[from], points[to]]) }))
    .sort((a, b) => a.low[0] - b.low[0]);
  type Item = (typeof items)[number];
  const touches = (point: number, { from, to }: Item): boolean =>
    distanceToSegment(points[point], points[from], points[to]) <= tolerance;
  const straddles = (line: Item, { from, to }: Item): boolean => {
    const side = (end: number): number =>
      Math.sign(turn(points[line.from], points[line.to], points[end]));
    return side(from) * side(to) < 0 && !touches(from, line) && !touches(to, line);
  };

  items.forEach((a, first) => {
    for (let k = first + 1; k < items.length && items[k].low[0] <= a.high[0] + tolerance; k++) {
      const b = items[k];
      if (b.low[1] > a.high[1] + tolerance || a.low[1] > b.high[1] + tolerance) continue;
      if (a.from === b.from || a.from === b.to || a.to === b.from || a.to === b.to) continue;
      const [line, other] = a.from === a.to ? [b, a] : [a, b];
      if (line.from === line.to) continue;
      if (other.from === other.to) {
        if (touches(other.from, line)) cuts[line.index].push(other.from);
      } else if (straddles(a, b) && straddles(b, a)) {
        const [start, end] = [a.from, a.to].map((p) =>
          turn(points[b.from], points[b.to], points[p]),
        );
        const crossing = pointBetween(points[a.from], points[a.to], start / (start - end));
        onCrossing?.(crossing);
        cuts[a.index].push(points.length);
        cuts[b.index].push(points.length);
        checkPointCount(points.push(crossing));
      }
    }
  });
  return { points, cuts };
}
