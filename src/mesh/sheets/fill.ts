import { constrainedDelaunay } from '../drawn/constrain.ts';
import { type PlanarGraph, type Point, turn, untangle } from '../drawn/planar-graph.ts';
import { centroidOf, refineTriangles } from '../drawn/quality.ts';
import { nextEdge, NONE, triangleOf } from '../drawn/triangulation.ts';
import type { SheetCollector } from './collector.ts';

/** An edge of the mesh that lies on a segment of the drawing. */
export interface DrawnEdge {
  readonly from: number;
  readonly to: number;
  readonly ends: readonly [Point, Point];
  readonly groups: readonly string[];
}

/**
 * Fills the zones of a drawing that `keep` takes, given a point inside, with triangles of about
 * `size`. No segment is split but where it crosses another, since other sheets have the same edges.
 * `nodeAt` is asked once for each point; those of the drawing keep their identity.
 */
export function fillSheet(
  drawing: PlanarGraph,
  size: number,
  keep: (inside: Point) => boolean,
  nodeAt: (point: Point) => number,
  collector: SheetCollector,
): DrawnEdge[] {
  if (drawing.points.length < 3) return [];
  const graph = untangle(drawing);
  const mesh = constrainedDelaunay(graph);
  const largest = new Array<number>(mesh.floodZones()).fill(NONE);
  const area = (triangle: number): number =>
    triangle === NONE ? -1 : turn(...mesh.corners(triangle));
  mesh.zones.forEach((zone, triangle) => {
    if (area(triangle) > area(largest[zone])) largest[zone] = triangle;
  });
  const outside = mesh.zones[triangleOf(mesh.twins.indexOf(NONE))];
  const kept = largest.map(
    (triangle, zone) => zone !== outside && keep(centroidOf(mesh.corners(triangle))),
  );
  const isKept = (zone: number): boolean => kept[zone];
  refineTriangles(mesh, { isKept, sizeAt: () => size, isShield: () => true, budget: Infinity });

  const nodes: number[] = [];
  const node = (edge: number): number => (nodes[mesh.starts[edge]] ??= nodeAt(mesh.start(edge)));
  const edges = new Map<number, DrawnEdge>();
  mesh.zones.forEach((zone, triangle) => {
    if (!kept[zone]) return;
    collector.addTriangle(node(3 * triangle), node(3 * triangle + 1), node(3 * triangle + 2));
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const segment = mesh.segments[edge];
      if (segment === NONE) continue;
      edges.set(segment, {
        from: node(edge),
        to: node(nextEdge(edge)),
        ends: [mesh.start(edge), mesh.end(edge)],
        groups: graph.segments[segment].groups,
      });
    }
  });
  return [...edges.values()];
}

/** Builds a drawing from chains of numbered points. */
export class Drawing implements PlanarGraph {
  readonly points: Point[] = [];
  readonly segments: { from: number; to: number; groups: readonly string[] }[] = [];
  /** The caller's number for each point. */
  readonly numbers = new Map<Point, number>();
  private readonly indices = new Map<number, number>();
  private readonly place: (number: number) => Point;

  constructor(place: (number: number) => Point) {
    this.place = place;
  }

  addSegment(from: number, to: number, groups: readonly string[]): void {
    this.segments.push({ from: this.indexOf(from), to: this.indexOf(to), groups });
  }

  private indexOf(number: number): number {
    let index = this.indices.get(number);
    if (index === undefined) {
      this.indices.set(number, (index = this.points.push(this.place(number)) - 1));
      this.numbers.set(this.points[index], number);
    }
    return index;
  }
}
