import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { incircle } from 'robust-predicates';
import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import { boundingBox, type PlanarGraph, type Point, turn } from './planar-graph.ts';

export const NONE = -1;

export const triangleOf = (edge: number): number => Math.floor(edge / 3);
export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** The triangles that a new point would replace, and the half-edges round them. */
export interface Cavity {
  readonly triangles: number[];
  readonly rim: number[];
}

/**
 * A constrained Delaunay triangulation of a wide box round a graph, so that every segment has a
 * triangle on both sides. Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise.
 */
export class Triangulation {
  /** The graph's points, the box's four corners, then those inserted. */
  readonly points: Point[];
  /** Of each half-edge: its first point, its opposite, and the segment that it lies on. */
  readonly starts: number[];
  readonly twins: number[];
  readonly segments: number[];
  /** Of each triangle: the part of the plane, bounded by segments, that it lies in. */
  readonly zones: number[];
  readonly zoneCount: number;

  constructor(graph: PlanarGraph) {
    const { low, high, size } = boundingBox(graph.points);
    const box = [low[0] - size, high[0] + size].flatMap((x) =>
      [low[1] - size, high[1] + size].map((y): Point => [x, y]),
    );
    this.points = [...graph.points, ...box];
    // Delaunator runs clockwise and has an absolute epsilon: mirror, and scale without rounding.
    const scale = 2 ** -Math.round(Math.log2(size));
    const delaunay = new Delaunator(
      Float64Array.from(this.points.flatMap(([x, y]) => [scale * x, -scale * y])),
    );
    const constrainer = new Constrainautor(delaunay);
    for (const { from, to } of graph.segments) {
      try {
        constrainer.constrainOne(from, to);
      } catch {
        throw new InputError(`lines are too close to mesh near ${formatPoint(this.points[from])}.`);
      }
    }
    constrainer.delaunify(true);
    this.starts = Array.from(delaunay.triangles);
    this.twins = Array.from(delaunay.halfedges);

    const key = (a: number, b: number): number =>
      Math.min(a, b) * this.points.length + Math.max(a, b);
    const numbers = new Map(graph.segments.map(({ from, to }, k) => [key(from, to), k]));
    this.segments = this.starts.map(
      (start, edge) => numbers.get(key(start, this.starts[nextEdge(edge)])) ?? NONE,
    );
    this.zones = new Array<number>(this.starts.length / 3).fill(NONE);
    this.zoneCount = this.floodZones();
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
  insert(point: Point, { triangles, rim }: Cavity, split = NONE): number[] {
    const { starts, twins, segments, zones } = this;
    const visible = rim.every((edge) => turn(this.start(edge), this.end(edge), point) > 0);
    if (!visible || rim.length !== triangles.length + 2) return [];
    const centre = this.points.push(point) - 1;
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
    });
    return fan;
  }

  private encircles(triangle: number, [x, y]: Point): boolean {
    const [a, b, c] = this.corners(triangle);
    return incircle(a[0], a[1], b[0], b[1], c[0], c[1], x, y) > 0;
  }

  private floodZones(): number {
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
