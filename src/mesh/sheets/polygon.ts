import { InputError } from '../../core/errors.ts';
import { formatNumber, formatPoint } from '../../core/format.ts';
import { distance, type Point, pointBetween, untangle } from '../drawn/planar-graph.ts';
import { encloses } from '../drawn/polygons.ts';
import type { Plane, Vector3 } from '../types.ts';
import { along, type Box, boxRound, cross, dot, length, minus, unit } from '../vectors.ts';

/** A corner may lie this far from the plane, as a share of the polygon's size. */
const FLATNESS = 1e-4;
/** A polygon with less area than this, over its size squared, is a line. */
const THINNESS = 1e-9;

/** A flat polygon in space. */
export interface PlanePolygon extends Plane {
  /** u × v. */
  readonly normal: Vector3;
  /** Along u and v, anticlockwise. Side k runs from corner k to the next. */
  readonly outline: readonly Point[];
  /** The boundary groups of each side. */
  readonly sides: readonly (readonly string[])[];
  /** Outlines in the same plane that are cut out of it. */
  readonly covers?: readonly (readonly Point[])[];
}

export type Line = readonly [Vector3, Vector3];

export function toSpace({ origin, u, v }: Plane, point: Point): Vector3 {
  return along(along(origin, u, point[0]), v, point[1]);
}

export function toPlane({ origin, u, v }: Plane, point: Vector3): Point {
  const offset = minus(point, origin);
  return [dot(offset, u), dot(offset, v)];
}

/** The sides of a closed loop, as pairs of corners. */
export function sidesOf<T>(loop: readonly T[]): [T, T][] {
  return loop.map((corner, k) => [corner, loop[(k + 1) % loop.length]]);
}

export function cornersOf(polygon: PlanePolygon): Vector3[] {
  return polygon.outline.map((corner) => toSpace(polygon, corner));
}

export function areaOf(outline: readonly Point[]): number {
  return sidesOf(outline).reduce((sum, [a, b]) => sum + a[0] * b[1] - a[1] * b[0], 0) / 2;
}

/** Checks the corners. The axis u runs along the first side. `names` may name each side. */
export function planePolygon(
  given: readonly Vector3[],
  name: string,
  names: readonly string[] = [],
): PlanePolygon {
  const { min, max } = boxRound(given);
  const size = length(minus(max, min));
  const kept = sidesOf(given).flatMap(([a, b], k) =>
    length(minus(b, a)) > THINNESS * size ? [k] : [],
  );
  const corners = kept.map((k) => given[k]);
  const [origin] = corners;
  const twiceArea = sidesOf(corners).reduce(
    (sum: Vector3, [a, b]) => along(sum, cross(minus(a, origin), minus(b, origin)), 1),
    [0, 0, 0],
  );
  if (!(length(twiceArea) > THINNESS * size * size)) {
    throw new InputError(`"${name}" has no area: its corners lie on a line, or its sides cross.`);
  }
  const normal = unit(twiceArea);
  const warp = corners.reduce(
    (most, at) => Math.max(most, Math.abs(dot(minus(at, origin), normal))),
    0,
  );
  if (warp > FLATNESS * size) {
    throw new InputError(
      `"${name}" is not flat: a corner is ${formatNumber(warp, 2)} off its plane.`,
    );
  }
  const v = unit(cross(normal, minus(corners[1], origin)));
  const plane = { origin, u: cross(v, normal), v };
  const outline = corners.map((corner) => toPlane(plane, corner));
  const segments = sidesOf([...outline.keys()]).map(([from, to]) => ({ from, to, groups: [] }));
  untangle({ points: outline, segments }, (at) => {
    throw new InputError(`"${name}" crosses itself at ${formatPoint(toSpace(plane, at))}.`);
  });
  return { ...plane, normal, outline, sides: kept.map((k) => (names[k] ? [names[k]] : [])) };
}

/**
 * The part within the box (Sutherland and Hodgman), or undefined if there is none. Sides that lie on
 * the box join the groups `xmin` to `zmax`. If nothing is cut off, `outline` is the same object.
 */
export function clipToBox<T extends PlanePolygon>(
  polygon: T,
  box: Box,
  tolerance: number,
): T | undefined {
  const walls = [0, 1, 2].flatMap((axis) =>
    (['min', 'max'] as const).map((end) => ({
      name: 'xyz'[axis] + end,
      beyond(point: Point): number {
        const gap = (toSpace(polygon, point)[axis] - box[end][axis]) * (end === 'max' ? 1 : -1);
        return Math.abs(gap) <= tolerance ? 0 : gap;
      },
    })),
  );
  let { outline, sides } = polygon;
  for (const { beyond } of walls) {
    if (outline.every((corner) => beyond(corner) <= 0)) continue;
    const parts = sidesOf(outline).flatMap(([a, b], k): [Point, readonly string[]][] => {
      const [here, next] = [beyond(a), beyond(b)];
      const cut = pointBetween(a, b, here / (here - next));
      if (here > 0) return next < 0 ? [[cut, sides[k]]] : [];
      if (next <= 0) return [[a, sides[k]]];
      return here === 0
        ? [[a, []]]
        : [
            [a, sides[k]],
            [cut, []],
          ];
    });
    outline = parts.map(([corner]) => corner);
    sides = parts.map(([, names]) => names);
  }
  const perimeter = sidesOf(outline).reduce((sum, [a, b]) => sum + distance(a, b), 0);
  if (areaOf(outline) <= 8 * tolerance * perimeter) return undefined;
  const named = sidesOf(outline).map(([a, b], k) => [
    ...sides[k],
    ...walls.filter(({ beyond }) => beyond(a) === 0 && beyond(b) === 0).map(({ name }) => name),
  ]);
  return { ...polygon, outline, sides: named };
}

export function isCovered({ covers }: PlanePolygon, point: Point): boolean {
  return covers?.some((cover) => encloses(cover, point)) ?? false;
}

export function contains(polygon: PlanePolygon, point: Point): boolean {
  return encloses(polygon.outline, point) && !isCovered(polygon, point);
}

/** From one value of t to another, on the line start + t × direction. */
type Span = [number, number];

/**
 * Where a line in the polygon's plane runs within it or along its border: where a point at one of
 * the `offsets` to its left, in units of the tolerance, is inside. `direction` has unit length.
 */
export function spansWithin(
  polygon: PlanePolygon,
  start: Vector3,
  direction: Vector3,
  tolerance: number,
  offsets: readonly number[] = [1, -1],
): Span[] {
  const [x, y] = toPlane(polygon, start);
  const [dx, dy] = [dot(direction, polygon.u), dot(direction, polygon.v)];
  const ahead = (point: Point): number => (point[0] - x) * dx + (point[1] - y) * dy;
  const aside = (point: Point): number => (point[1] - y) * dx - (point[0] - x) * dy;
  const breaks: number[] = [];
  for (const loop of [polygon.outline, ...(polygon.covers ?? [])]) {
    for (const [a, b] of sidesOf(loop)) {
      const [here, next] = [aside(a), aside(b)];
      if (Math.abs(here) <= tolerance) breaks.push(ahead(a));
      else if (Math.abs(next) > tolerance && here * next < 0) {
        breaks.push(ahead(pointBetween(a, b, here / (here - next))));
      }
    }
  }
  breaks.sort((a, b) => a - b);
  const spans: Span[] = [];
  for (let k = 1; k < breaks.length; k++) {
    const t = (breaks[k - 1] + breaks[k]) / 2;
    const inside = offsets.some((offset) =>
      contains(polygon, [
        x + t * dx - offset * tolerance * dy,
        y + t * dy + offset * tolerance * dx,
      ]),
    );
    if (!inside) continue;
    const last = spans.at(-1);
    if (last && breaks[k - 1] - last[1] <= tolerance) last[1] = breaks[k];
    else spans.push([breaks[k - 1], breaks[k]]);
  }
  return spans;
}

/** What is common to two lists of spans, but for mere points. */
export function commonSpans(first: Span[], second: Span[], tolerance: number): Span[] {
  return first
    .flatMap((a) => second.map((b): Span => [Math.max(a[0], b[0]), Math.min(a[1], b[1])]))
    .filter(([from, to]) => to - from > 16 * tolerance);
}

export function areCoplanar(a: PlanePolygon, b: PlanePolygon, tolerance: number): boolean {
  const liesIn = (host: PlanePolygon, guest: PlanePolygon): boolean =>
    guest.outline.every(
      (at) => Math.abs(dot(minus(toSpace(guest, at), host.origin), host.normal)) <= tolerance,
    );
  return liesIn(a, b) || liesIn(b, a);
}

/** The segments that two polygons share. In one plane, they are where `b` borders on `a`. */
export function intersect(a: PlanePolygon, b: PlanePolygon, tolerance: number): Line[] {
  const shared = (start: Vector3, direction: Vector3, reach: Span): Line[] =>
    [a, b]
      .reduce(
        (spans, polygon) =>
          commonSpans(spans, spansWithin(polygon, start, direction, tolerance), tolerance),
        [reach],
      )
      .map(([from, to]) => [along(start, direction, from), along(start, direction, to)]);
  if (areCoplanar(a, b, tolerance)) {
    return sidesOf(cornersOf(a)).flatMap(([from, to]) =>
      shared(from, unit(minus(to, from)), [0, length(minus(to, from))]),
    );
  }
  const axis = cross(a.normal, b.normal);
  if (length(axis) < 1e-12) return [];
  const direction = unit(axis);
  const across = cross(a.normal, direction);
  const start = along(
    a.origin,
    across,
    dot(minus(b.origin, a.origin), b.normal) / dot(across, b.normal),
  );
  return shared(start, direction, [-Infinity, Infinity]);
}
