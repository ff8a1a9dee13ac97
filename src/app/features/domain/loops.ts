/** Closed polygons. A *place* on one counts its sides: 2.5 is half way from corner 2 to corner 3. */
import type { PlanePoint } from '../../../scene/types.ts';
import type { Point } from '../../../view/projection.ts';

export type Loop = PlanePoint[];

export interface Foot {
  readonly place: number;
  readonly point: PlanePoint;
  readonly distance: number;
}

export function wrap(place: number, { length }: Loop): number {
  return place - length * Math.floor(place / length);
}

export function pointAt(loop: Loop, place: number): PlanePoint {
  const side = Math.floor(place);
  const [a, b] = [loop[wrap(side, loop)], loop[wrap(side + 1, loop)]];
  return [a[0] + (place - side) * (b[0] - a[0]), a[1] + (place - side) * (b[1] - a[1])];
}

/** The point of the loop that is nearest to (x, y). */
export function footOn(loop: Loop, [x, y]: Point): Foot {
  let [place, least] = [0, Infinity];
  loop.forEach(([ax, ay], side) => {
    const [bx, by] = loop[(side + 1) % loop.length];
    const [dx, dy] = [bx - ax, by - ay];
    const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0;
    const share = Math.min(1, Math.max(0, along));
    const distance = Math.hypot(x - ax - share * dx, y - ay - share * dy);
    if (distance < least) [place, least] = [side + share, distance];
  });
  return { place: wrap(place, loop), point: pointAt(loop, place), distance: least };
}

export function nearestLoop(loops: readonly Loop[], point: Point): Foot & { index: number } {
  return loops
    .map((loop, index) => ({ ...footOn(loop, point), index }))
    .reduce((best, foot) => (foot.distance < best.distance ? foot : best));
}

/** The polyline from a place onwards, for `length` sides. */
export function arc(loop: Loop, from: number, length: number): PlanePoint[] {
  const places = [from];
  for (let corner = Math.floor(from) + 1; corner < from + length; corner++) places.push(corner);
  return [...places, from + length].map((place) => tidy(pointAt(loop, place)));
}

/** Without the digits that are only round-off. */
export function tidy([x, y]: Point): PlanePoint {
  return [Number(x.toPrecision(12)), Number(y.toPrecision(12))];
}

/** Positive if the loop runs anticlockwise. */
export function signedArea(loop: Loop): number {
  const [x, y] = loop[0];
  return loop.reduce((sum, a, k) => {
    const b = loop[(k + 1) % loop.length];
    return sum + ((a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y)) / 2;
  }, 0);
}

export function rectangle([x0, y0]: Point, [x1, y1]: Point): Loop {
  // prettier-ignore
  return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
}

/** The points of a flat list of x, y at which it turns, and its ends unless it is closed. */
export function cornersOf(line: ArrayLike<number>, closed: boolean): PlanePoint[] {
  const count = line.length / 2 - Number(closed);
  const points = Array.from({ length: count }, (_, k): PlanePoint => [
    line[2 * k],
    line[2 * k + 1],
  ]);
  return points.filter(([x, y], k) => {
    if (!closed && (k === 0 || k === count - 1)) return true;
    const [[ax, ay], [bx, by]] = [points[wrap(k - 1, points)], points[wrap(k + 1, points)]];
    const cross = (x - ax) * (by - y) - (y - ay) * (bx - x);
    return Math.abs(cross) > 1e-7 * ((x - ax) * (bx - x) + (y - ay) * (by - y));
  });
}

/** The boundary of a plane mesh as loops of its corners. */
export function loopsOf(outline: readonly ArrayLike<number>[]): Loop[] {
  return outline.map((line) => cornersOf(line, true));
}
