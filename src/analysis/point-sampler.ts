import { locatorOf } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/types.ts';
import type { CellFunction } from '../problem/physics.ts';

/** Writes the value at x, y, z; false outside the mesh. */
export type PointSampler = (point: ArrayLike<number>, out: Float64Array) => boolean;

export function pointSampler(mesh: Mesh, field: CellFunction): PointSampler {
  const locator = locatorOf(mesh);
  const local = new Float64Array(3);
  return (point, out) => {
    const cell = locator.find(point, local);
    if (cell >= 0) field.sample(cell, local, out);
    return cell >= 0;
  };
}
