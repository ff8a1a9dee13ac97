import { piolaVelocity, referenceVelocity } from '../elements/raviart-thomas.ts';
import { readTensor } from '../elements/tensor-field.ts';
import { CellMap } from '../mesh/mapping.ts';
import { seedAt } from './streamlines/seeds.ts';
import type { Flow } from './types.ts';

export interface Reading {
  readonly cell: number;
  /** The cell's mean. */
  readonly pressure: number;
  /** The Darcy velocity at the point itself: x, y, z. */
  readonly velocity: Float64Array;
  /** xx, yy, zz, xy, yz, xz. */
  readonly permeability: Float64Array;
  readonly porosity: number;
}

/** The fields at x, y, z, if that is in the mesh. */
export function probe(
  { problem, fields, porosity }: Flow,
  point: ArrayLike<number>,
): Reading | undefined {
  const seed = seedAt(problem.mesh, point);
  if (!seed) return undefined;
  const { cell, local } = seed;
  const map = new CellMap(problem.mesh);
  const reference = new Float64Array(6);
  const velocity = new Float64Array(3);
  const permeability = new Float64Array(6);
  map.moveTo(cell);
  referenceVelocity(problem.mesh, fields.flux, cell, reference);
  piolaVelocity(map, reference, local[0], local[1], local[2], velocity);
  readTensor(problem.permeability, cell, permeability);
  return {
    cell,
    pressure: fields.pressure[cell],
    velocity,
    permeability,
    porosity: porosity?.[cell] ?? 1,
  };
}
