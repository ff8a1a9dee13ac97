import {
  distance,
  distanceToSegment,
  type Point,
  shareAlong,
  turn,
} from '../drawn/planar-graph.ts';
import { encloses } from '../drawn/polygons.ts';
import { edgeKey } from '../edge-key.ts';
import { faceNodes } from '../faces.ts';
import { areaOf, clipToBox, type PlanePolygon, sidesOf, toPlane } from '../sheets/polygon.ts';
import type { Mesh, Vector3 } from '../types.ts';
import { between, dot, minus, pointAt } from '../vectors.ts';
import { Cutter } from './cutter.ts';

/** A signed distance, which is zero within the tolerance. */
type Level = (node: number) => number;

function heightAbove({ origin, normal }: PlanePolygon, point: Vector3): number {
  return dot(minus(point, origin), normal);
}

function centreOf(points: readonly Point[]): Point {
  const mean = (i: number): number => points.reduce((sum, at) => sum + at[i], 0) / points.length;
  return [mean(0), mean(1)];
}

/** The nodes of the faces that tile a polygon's part of the mesh's box, if some do. */
export function facesTiling(
  mesh: Mesh,
  polygon: PlanePolygon,
  tolerance: number,
): number[][] | undefined {
  const { outline = [] } = clipToBox(polygon, mesh.bounds, tolerance) ?? {};
  const perimeter = sidesOf(outline).reduce((sum, [a, b]) => sum + distance(a, b), 0);
  const isLevel = new Uint8Array(mesh.nodeCount).map((_, node) =>
    Number(Math.abs(heightAbove(polygon, pointAt(mesh.coordinates, node))) <= tolerance),
  );
  const tiles: number[][] = [];
  const corners = new Int32Array(4);
  let area = 0;
  for (let face = 0; face < mesh.faceCount; face++) {
    const count = faceNodes(mesh, face, corners);
    if (!(
      isLevel[corners[0]] &&
      isLevel[corners[1]] &&
      isLevel[corners[2]] &&
      isLevel[corners[count - 1]]
    ))
      continue;
    const nodes = [...corners.subarray(0, count)];
    const points = nodes.map((node) => toPlane(polygon, pointAt(mesh.coordinates, node)));
    if (!encloses(outline, centreOf(points))) continue;
    const sticksOut = (at: Point): boolean =>
      !encloses(outline, at) &&
      sidesOf(outline).every(([a, b]) => distanceToSegment(at, a, b) > tolerance);
    if (points.some(sticksOut)) return undefined;
    tiles.push(nodes);
    area += Math.abs(areaOf(points));
  }
  return Math.abs(area - areaOf(outline)) <= tolerance * perimeter ? tiles : undefined;
}

/** Lays flat polygons into a solid mesh. */
export class SolidCutter extends Cutter {
  /** A polygon passes through the nodes that are this near. */
  private readonly tolerance: number;

  constructor(mesh: Mesh, tolerance: number) {
    super(mesh);
    this.tolerance = tolerance;
  }

  /** The triangles that tile the polygon. Later cuts may split them: see `pieces`. */
  lay(polygon: PlanePolygon): number[][] {
    const height = this.levelOf((point) => heightAbove(polygon, point));
    const flat = (node: number): Point => toPlane(polygon, pointAt(this.x, node));
    const misses = this.missTest(polygon);
    const crossed: number[][] = [];
    const touching: number[] = [];
    const count = this.parents.length;
    for (let simplex = 0; simplex < count; simplex++) {
      let [low, high] = [Infinity, -Infinity];
      for (let k = 4 * simplex; k < 4 * simplex + 4; k++) {
        low = Math.min(low, height(this.nodes[k]));
        high = Math.max(high, height(this.nodes[k]));
      }
      if (low > 0 || high <= 0) continue;
      const corners = this.corners(simplex);
      if (misses(this.section(corners, height).map((at) => toPlane(polygon, at)))) continue;
      touching.push(simplex);
      crossed.push(corners);
    }
    this.splitAcross(crossed, height);
    for (let simplex = count; simplex < this.parents.length; simplex++) touching.push(simplex);

    // The surface between the tetrahedra that rise above the plane and the rest has no gaps.
    const surface = new Map<string, number[]>();
    for (const simplex of touching) {
      const corners = this.corners(simplex);
      const base = corners.filter((node) => height(node) === 0).sort((a, b) => a - b);
      if (base.length !== 3 || !corners.some((node) => height(node) > 0)) continue;
      if (!surface.delete(base.join())) surface.set(base.join(), base);
    }
    let triangles = [...surface.values()];
    for (const [a, b] of sidesOf(polygon.outline)) {
      const length = distance(a, b);
      const aside = this.levelOf((point) => turn(a, b, toPlane(polygon, point)) / length);
      const reachesSide = (triangle: number[]): boolean => {
        const shares = this.section(triangle, aside).map((at) =>
          shareAlong(toPlane(polygon, at), a, b),
        );
        const slack = this.tolerance / length;
        return Math.max(...shares) > slack && Math.min(...shares) < 1 - slack;
      };
      this.splitAcross(triangles.filter(reachesSide), aside);
      triangles = triangles.flatMap((triangle) => this.pieces(triangle));
    }
    return triangles.filter((triangle) => encloses(polygon.outline, centreOf(triangle.map(flat))));
  }

  private levelOf(signedDistance: (point: Vector3) => number): Level {
    const known: number[] = [];
    return (node) => {
      while (known.length <= node) {
        const gap = signedDistance(pointAt(this.x, known.length));
        known.push(Math.abs(gap) <= this.tolerance ? 0 : gap);
      }
      return known[node];
    };
  }

  /** The corners of the part of a simplex where the level is zero. */
  private section(corners: readonly number[], level: Level): Vector3[] {
    return corners.flatMap((a) => {
      const here = pointAt(this.x, a);
      if (level(a) === 0) return [here];
      return corners
        .filter((b) => level(a) < 0 && level(b) > 0)
        .map((b) => between(here, pointAt(this.x, b), level(a) / (level(a) - level(b))));
    });
  }

  /** Splits the edges along which the level changes sign, the longest first for the sake of shape. */
  private splitAcross(simplices: readonly number[][], level: Level): void {
    const edges = new Map<number, { a: number; b: number; length: number }>();
    for (const corners of simplices) {
      for (const a of corners.filter((node) => level(node) < 0)) {
        for (const b of corners.filter((node) => level(node) > 0)) {
          edges.set(edgeKey(a, b), { a, b, length: this.distance(a, b) });
        }
      }
    }
    for (const { a, b } of [...edges.values()].sort((p, q) => q.length - p.length)) {
      this.splitEdge(a, b, level(a) / (level(a) - level(b)));
    }
  }

  /** Whether some side that has the whole polygon to its left has all the points to its right. */
  private missTest({ outline }: PlanePolygon): (points: Point[]) => boolean {
    const hull = outline.flatMap((a) =>
      outline
        .filter(
          (b) =>
            b !== a && outline.every((at) => turn(a, b, at) >= -this.tolerance * distance(a, b)),
        )
        .map((b) => [a, b] as const),
    );
    return (points) =>
      hull.some(([a, b]) =>
        points.every((at) => turn(a, b, at) < -this.tolerance * distance(a, b)),
      );
  }
}
