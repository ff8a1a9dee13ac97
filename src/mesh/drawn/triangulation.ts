import { incircle } from 'robust-predicates';
import { type Point, turn } from './planar-graph.ts';

export const NONE = -1;

export const triangleOf = (edge: number): number => Math.floor(edge / 3);
export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previousEdge = (edge: number): number => nextEdge(nextEdge(edge));

/** The triangles that a new point would replace, and the half-edges round them. */
export interface Cavity {
  readonly triangles: number[];
  readonly rim: number[];
}

/**
 * Triangles that fill a wide box round a drawing, so that every segment has one on both sides.
 * Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise.
 */
export class Triangulation {
  /** The drawing's points, the box's four corners, then those inserted. */
  readonly points: Point[];
  /** A half-edge out of each point that has been connected. */
  readonly leaving: number[];
  /** Of each half-edge: its first point, its opposite, and the segment that it lies on. */
  readonly starts: number[];
  readonly twins = [NONE, NONE, 3, 2, NONE, NONE];
  readonly segments = [NONE, NONE, NONE, NONE, NONE, NONE];
  /** Of each triangle: the part of the plane, bounded by segments, that it lies in. */
  readonly zones = [NONE, NONE];

  /** Starts as the two halves of the box, with none of `points` connected. */
  constructor(points: readonly Point[], box: readonly Point[]) {
    this.points = [...points, ...box];
    this.starts = [0, 1, 2, 0, 2, 3].map((corner) => points.length + corner);
    this.leaving = [...points.map(() => NONE), 0, 1, 2, 5];
  }

  start(edge: number): Point {
    return this.points[this.starts[edge]];
  }

  end(edge: number): Point {
    return this.start(nextEdge(edge));
  }

  corners(triangle: number): [Point, Point, Point] {
    return [this.start(3 * triangle), this.start(3 * triangle + 1), this.start(3 * triangle + 2)];
  }

  contains(triangle: number, point: Point): boolean {
    const [a, b, c] = this.corners(triangle);
    return turn(a, b, point) >= 0 && turn(b, c, point) >= 0 && turn(c, a, point) >= 0;
  }

  /**
   * Spreads from `seeds` over the triangles whose circumcircles hold the point, never across a
   * segment. Two seeds are the sides of the edge that the point splits.
   */
  cavity(point: Point, seeds: readonly number[]): Cavity {
    const triangles = [...seeds];
    const rim: number[] = [];
    for (let k = 0; k < triangles.length; k++) {
      for (let edge = 3 * triangles[k]; edge < 3 * triangles[k] + 3; edge++) {
        const beyond = triangleOf(this.twins[edge]);
        if (k < seeds.length && seeds.includes(beyond)) continue;
        if (beyond < 0 || this.segments[edge] !== NONE) rim.push(edge);
        else if (triangles.includes(beyond)) continue;
        else if (this.encircles(beyond, point)) triangles.push(beyond);
        else rim.push(edge);
      }
    }
    return { triangles, rim };
  }

  /**
   * Fills the cavity with a fan round the point (Bowyer and Watson), and returns its triangles:
   * none if the point does not see the whole rim. `split` is the half-edge that the point lies on.
   */
  insert(point: Point, cavity: Cavity, split = NONE): number[] {
    const { triangles, rim } = cavity;
    const visible = rim.every((edge) => turn(this.start(edge), this.end(edge), point) > 0);
    if (!visible || rim.length !== triangles.length + 2) return [];
    return this.connect(this.points.push(point) - 1, cavity, split);
  }

  /** As `insert`, for a point that is already listed and is known to see the rim. */
  connect(centre: number, { triangles, rim }: Cavity, split = NONE): number[] {
    const { starts, twins, segments, zones, leaving } = this;
    const segment = split === NONE ? NONE : segments[split];
    const ends = split === NONE ? [] : [starts[split], starts[nextEdge(split)]];
    const sides = rim.map((edge) => ({
      from: starts[edge],
      to: starts[nextEdge(edge)],
      twin: twins[edge],
      segment: segments[edge],
      zone: zones[triangleOf(edge)],
    }));
    const fan = [...triangles, zones.length, zones.length + 1];
    sides.forEach(({ from, to, twin, segment: outer, zone }, k) => {
      const edge = 3 * fan[k];
      zones[fan[k]] = zone;
      starts[edge] = from;
      starts[edge + 1] = to;
      starts[edge + 2] = centre;
      segments[edge] = outer;
      segments[edge + 1] = ends.includes(to) ? segment : NONE;
      segments[edge + 2] = ends.includes(from) ? segment : NONE;
      twins[edge] = twin;
      twins[edge + 1] = 3 * fan[sides.findIndex((side) => side.from === to)] + 2;
      twins[edge + 2] = 3 * fan[sides.findIndex((side) => side.to === from)] + 1;
      if (twin !== NONE) twins[twin] = edge;
      leaving[from] = edge;
    });
    leaving[centre] = 3 * fan[0] + 2;
    return fan;
  }

  /** Swaps an edge for the other diagonal of its two triangles. */
  flip(edge: number): void {
    const { starts, twins, segments, leaving } = this;
    const twin = twins[edge];
    const [near, far] = [previousEdge(edge), previousEdge(twin)];
    starts[edge] = starts[far];
    starts[twin] = starts[near];
    for (const [from, to] of [
      [far, edge],
      [near, twin],
    ]) {
      segments[to] = segments[from];
      segments[from] = NONE;
      twins[to] = twins[from];
      if (twins[to] !== NONE) twins[twins[to]] = to;
      leaving[starts[to]] = to;
      leaving[starts[nextEdge(to)]] = nextEdge(to);
    }
    twins[near] = far;
    twins[far] = near;
  }

  encircles(triangle: number, [x, y]: Point): boolean {
    const [a, b, c] = this.corners(triangle);
    return incircle(a[0], a[1], b[0], b[1], c[0], c[1], x, y) > 0;
  }

  /** Numbers the zones, once the segments are in place, and returns how many there are. */
  floodZones(): number {
    const { zones, twins, segments } = this;
    let count = 0;
    for (let seed = 0; seed < zones.length; seed++) {
      if (zones[seed] !== NONE) continue;
      const stack = [seed];
      for (let triangle = stack.pop(); triangle !== undefined; triangle = stack.pop()) {
        zones[triangle] = count;
        for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
          const beyond = triangleOf(twins[edge]);
          if (segments[edge] === NONE && zones[beyond] === NONE) stack.push(beyond);
        }
      }
      count++;
    }
    return count;
  }
}
