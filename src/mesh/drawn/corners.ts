import { InputError } from '../../core/errors.ts';
import { formatNumber, formatPoint } from '../../core/format.ts';
import {
  distance,
  distanceToSegment,
  type PlanarGraph,
  type Point,
  pointBetween,
  type Segment,
} from './planar-graph.ts';

/** In degrees. Lines that meet at less than 60° can make each other split without end. */
const SHARP = 59.9;
const SHARPEST = 0.1;

export interface ShieldedGraph extends PlanarGraph {
  /** A shield is a segment that must never be split. */
  readonly segments: readonly (Segment & { readonly shield?: boolean })[];
}

/**
 * Cuts the segments round each sharp corner at one distance from it, and shields the inner pieces
 * (after Ruppert, "A Delaunay refinement algorithm for quality 2-dimensional mesh generation").
 * `sizeAt` is the edge length wanted at a corner.
 */
export function shieldCorners(
  graph: PlanarGraph,
  sizeAt: (corner: number) => number,
): ShieldedGraph {
  const points = [...graph.points];
  const neighbours = points.map((): Point[] => []);
  for (const { from, to } of graph.segments) {
    neighbours[from].push(points[to]);
    neighbours[to].push(points[from]);
  }
  const radii = points.map((point, corner) => {
    const angle = sharpestAngle(point, neighbours[corner]);
    if (angle >= SHARP) return 0;
    if (angle >= SHARPEST) return Math.min(sizeAt(corner), clearance(graph, corner) / 3);
    throw new InputError(
      `two lines meet at only ${formatNumber(angle, 2)}° at ${formatPoint(point)}; the least ` +
        `that can be meshed is ${SHARPEST}°. Join them or move them apart.`,
    );
  });

  const segments = graph.segments.flatMap(({ from, to, groups }) => {
    const cut = (near: number, far: number): number => {
      if (radii[near] === 0) return near;
      const share = radii[near] / distance(points[near], points[far]);
      return points.push(pointBetween(points[near], points[far], share)) - 1;
    };
    const chain = [from, cut(from, to), cut(to, from), to];
    return [0, 1, 2]
      .filter((k) => chain[k] !== chain[k + 1])
      .map((k) => ({ from: chain[k], to: chain[k + 1], groups, shield: k !== 1 }));
  });
  return { points, segments };
}

function sharpestAngle([x, y]: Point, neighbours: readonly Point[]): number {
  const bearings = neighbours
    .map((end) => (Math.atan2(end[1] - y, end[0] - x) * 180) / Math.PI)
    .sort((a, b) => a - b);
  return bearings.reduce(
    (least, bearing, k) => Math.min(least, (bearings[k + 1] ?? bearings[0] + 360) - bearing),
    360,
  );
}

/** The distance from a corner to the nearest point or segment that does not hold it. */
function clearance({ points, segments }: PlanarGraph, corner: number): number {
  const here = points[corner];
  let least = Infinity;
  points.forEach((point, k) => {
    if (k !== corner) least = Math.min(least, distance(here, point));
  });
  for (const { from, to } of segments) {
    if (from === corner || to === corner) continue;
    least = Math.min(least, distanceToSegment(here, points[from], points[to]));
  }
  return least;
}
