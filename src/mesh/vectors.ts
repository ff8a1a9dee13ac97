import type { Vector3 } from './types.ts';

/** Anything that starts with x, y, z. Each result is a new array, so these are not for inner loops. */
type Triple = ArrayLike<number>;

export const minus = (a: Triple, b: Triple): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Triple): number => Math.sqrt(dot(a, a));

export function cross(a: Triple, b: Triple): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** start + share × step. */
export function along(start: Triple, step: Triple, share: number): Vector3 {
  return [start[0] + share * step[0], start[1] + share * step[1], start[2] + share * step[2]];
}

export function between(a: Triple, b: Triple, share: number): Vector3 {
  return along(a, minus(b, a), share);
}

/** Point k of an array of x, y, z. */
export function pointAt(points: ArrayLike<number>, k = 0): Vector3 {
  return [points[3 * k], points[3 * k + 1], points[3 * k + 2]];
}

export function unit(a: Triple): Vector3 {
  const size = length(a);
  return [a[0] / size, a[1] / size, a[2] / size];
}

export function byAxis(value: (axis: number) => number): Vector3 {
  return [value(0), value(1), value(2)];
}

export interface Box {
  readonly min: Vector3;
  readonly max: Vector3;
}

export function diagonalLength({ min, max }: Box): number {
  return length(minus(max, min));
}

export function boxRound(points: readonly Vector3[]): Box {
  return {
    min: byAxis((i) => points.reduce((least, point) => Math.min(least, point[i]), Infinity)),
    max: byAxis((i) => points.reduce((most, point) => Math.max(most, point[i]), -Infinity)),
  };
}
