import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import { checkCellCount } from '../../core/limits.ts';
import { type Point, pointBetween, turn } from './planar-graph.ts';
import { NONE, type Triangulation, triangleOf } from './triangulation.ts';

/** In degrees. Refinement aims a little higher, for the sake of rounding. */
export const MIN_ANGLE = 20;
const SQUARED_SINE = Math.sin(((MIN_ANGLE + 0.5) * Math.PI) / 180) ** 2;
/** Bounding circumradii by this share of the cell size makes the mean edge about that size. */
const RADIUS_PER_SIZE = 0.74;
/** A point that sees a shield under more than this angle would make a thin triangle with it. */
const SHIELD_COSINE = Math.cos((135 * Math.PI) / 180);

export interface QualityGoal {
  /** Whether a zone is part of the domain. */
  isKept(zone: number): boolean;
  /** The edge length to aim for. */
  sizeAt(point: Point, zone: number): number;
  isShield(segment: number): boolean;
  /** Give up after inserting this many points for the sake of angles alone. */
  readonly budget: number;
}

const squaredDistance = (a: Point, b: Point): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;

export function centroidOf([a, b, c]: readonly Point[]): Point {
  return [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];
}

function circumcentre([a, b, c]: readonly Point[]): Point {
  const scale = 0.5 / turn(a, b, c);
  const [toB, toC] = [squaredDistance(a, b), squaredDistance(a, c)];
  return [
    a[0] + scale * ((c[1] - a[1]) * toB - (b[1] - a[1]) * toC),
    a[1] + scale * ((b[0] - a[0]) * toC - (c[0] - a[0]) * toB),
  ];
}

/** The cosine of the angle under which a point sees the segment from a to b. */
function viewCosine(point: Point, a: Point, b: Point): number {
  const dot = (a[0] - point[0]) * (b[0] - point[0]) + (a[1] - point[1]) * (b[1] - point[1]);
  return dot / Math.sqrt(squaredDistance(a, point) * squaredDistance(b, point));
}

/** Whether the triangle has an angle with a smaller squared sine, other than between segments. */
export function isThin(mesh: Triangulation, triangle: number, squaredSine: number): boolean {
  const corners = mesh.corners(triangle);
  const area = turn(...corners);
  for (let k = 0; k < 3; k++) {
    const [before, after] = [(k + 2) % 3, (k + 1) % 3];
    const sides =
      squaredDistance(corners[k], corners[before]) * squaredDistance(corners[k], corners[after]);
    if (area * area >= squaredSine * sides) continue;
    if (mesh.segments[3 * triangle + k] === NONE) return true;
    if (mesh.segments[3 * triangle + before] === NONE) return true;
  }
  return false;
}

/**
 * Ruppert's Delaunay refinement: a triangle that is too thin or too large gets a point at its
 * circumcentre, unless that point crowds a segment, which is then split instead.
 */
export function refineTriangles(mesh: Triangulation, goal: QualityGoal): void {
  let queue = mesh.zones.map((_, triangle) => triangle);
  let forAngles = 0;
  while (queue.length > 0) {
    const next = new Set<number>();
    for (const triangle of queue) {
      const zone = mesh.zones[triangle];
      if (!goal.isKept(zone) || next.has(triangle)) continue;
      const corners = mesh.corners(triangle);
      const centre = circumcentre(corners);
      const radius = RADIUS_PER_SIZE * goal.sizeAt(centroidOf(corners), zone);
      const large = squaredDistance(centre, corners[0]) > radius * radius;
      if (!large && !isThin(mesh, triangle, SQUARED_SINE)) continue;
      if (!large && ++forAngles > goal.budget) {
        throw new InputError(
          `the gap between two lines near ${formatPoint(corners[0])} is too narrow to fill with ` +
            'good triangles. Join them or move them apart.',
        );
      }
      const made = improve(mesh, goal, triangle, centre);
      if (made.length > 0) for (const changed of [...made, triangle]) next.add(changed);
      checkCellCount(mesh.zones.length);
    }
    queue = [...next];
  }
}

/** Returns the triangles that it made. */
function improve(
  mesh: Triangulation,
  goal: QualityGoal,
  triangle: number,
  centre: Point,
): number[] {
  const cavity = mesh.cavity(centre, [triangle]);
  let blocked = false;
  for (const edge of cavity.rim) {
    const segment = mesh.segments[edge];
    if (segment === NONE) continue;
    const [a, b] = [mesh.start(edge), mesh.end(edge)];
    const shield = goal.isShield(segment);
    if (turn(a, b, centre) > 0 && viewCosine(centre, a, b) >= (shield ? SHIELD_COSINE : 0))
      continue;
    if (!shield) {
      // Off the middle where that lets the segment end up in equal pieces of the size wanted.
      const owner = triangleOf(edge);
      const size = goal.sizeAt(centroidOf(mesh.corners(owner)), mesh.zones[owner]);
      const pieces = Math.max(2, Math.round(Math.sqrt(squaredDistance(a, b)) / size));
      const middle = pointBetween(a, b, Math.floor(pieces / 2) / pieces);
      const sides = [owner, triangleOf(mesh.twins[edge])];
      return mesh.insert(middle, mesh.cavity(middle, sides), edge);
    }
    blocked = true;
  }
  return blocked ? [] : mesh.insert(centre, cavity);
}
