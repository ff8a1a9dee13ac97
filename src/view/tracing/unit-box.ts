import type { Mesh, Vector3 } from '../../mesh/types.ts';

/** Coordinates that single precision can hold: (x - centre) / extent, within ±0.5. */
export interface UnitBox {
  readonly centre: Vector3;
  /** The longest side of the bounds. */
  readonly extent: number;
}

export function unitBoxOf({ min, max }: Mesh['bounds']): UnitBox {
  return {
    centre: [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2],
    extent: Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]),
  };
}

/** For a list of x, y, z. */
export function toUnitBox({ centre, extent }: UnitBox, points: ArrayLike<number>): Float32Array {
  const scaled = new Float32Array(points.length);
  for (let k = 0; k < points.length; k++) scaled[k] = (points[k] - centre[k % 3]) / extent;
  return scaled;
}
