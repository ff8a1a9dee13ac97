import { readTensor, slotOf } from '../../../elements/tensor-field.ts';
import { locatorOf } from '../../../mesh/locate.ts';
import { type Lattice, latticePoints } from '../../../view/arrows.ts';
import type { Point } from '../../../view/projection.ts';
import type { QueryContext } from '../../api.ts';

export interface Ellipse {
  readonly at: Point;
  /** Of the largest K, in radians anticlockwise. */
  readonly angle: number;
  /** Minor axis over major: the square root of the ratio of the principal values. */
  readonly roundness: number;
}

/** K in the plane of the mesh, at each point of the lattice that is in the domain. */
export function ellipses({ built, problem: { mesh } }: QueryContext, lattice: Lattice): Ellipse[] {
  if (mesh.axes.length !== 2) return [];
  const [u, v] = mesh.axes;
  const locator = locatorOf(mesh);
  const tensor = new Float64Array(6);
  return latticePoints(lattice).flatMap((at) => {
    const point: [number, number, number] = [...mesh.bounds.min];
    [point[u], point[v]] = at;
    const cell = locator.find(point);
    if (cell < 0) return [];
    readTensor(built.permeability, cell, tensor);
    const [a, b, c] = [tensor[u], tensor[v], tensor[slotOf(u, v)]];
    const [mean, spread] = [(a + b) / 2, Math.hypot((a - b) / 2, c)];
    const roundness = Math.sqrt(Math.max(0, mean - spread) / (mean + spread));
    return [{ at, angle: Math.atan2(2 * c, a - b) / 2, roundness }];
  });
}
