import type { Vector3 } from '../types.ts';

export const minus = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vector3): number => Math.sqrt(dot(a, a));

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** start + share × step. */
export function along(start: Vector3, step: Vector3, share: number): Vector3 {
  return [start[0] + share * step[0], start[1] + share * step[1], start[2] + share * step[2]];
}

export function between(a: Vector3, b: Vector3, share: number): Vector3 {
  return along(a, minus(b, a), share);
}

/** Point k of an array of x, y, z. */
export function pointAt(points: ArrayLike<number>, k = 0): Vector3 {
  return [points[3 * k], points[3 * k + 1], points[3 * k + 2]];
}

export function unit(a: Vector3): Vector3 {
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

export function boxRound(points: readonly Vector3[]): Box {
  return {
    min: byAxis((i) => points.reduce((least, point) => Math.min(least, point[i]), Infinity)),
    max: byAxis((i) => points.reduce((most, point) => Math.max(most, point[i]), -Infinity)),
  };
}
