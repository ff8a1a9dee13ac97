import { readTensor } from '../elements/tensor-field.ts';
import { FieldSampler } from '../problem/field-sampler.ts';
import { type FractureReading, probeFractures } from './fracture-probe.ts';
import { seedAt } from './streamlines/seeds.ts';
import type { Flow } from './types.ts';

export interface Reading {
  readonly cell: number;
  /** The cell's mean, unless the method's pressure varies within cells. */
  readonly pressure: number;
  /** The Darcy velocity at the point itself: x, y, z. */
  readonly velocity: Float64Array;
  /** xx, yy, zz, xy, yz, xz. */
  readonly permeability: Float64Array;
  readonly porosity: number;
  /** The fracture at the point, if there is one. The rest is of the rock. */
  readonly fracture?: FractureReading;
}

/** The fields at x, y, z, if that is in the mesh. A fracture within `reach` is read too. */
export function probe(
  { problem, fields, porosity }: Flow,
  point: ArrayLike<number>,
  reach = 0,
): Reading | undefined {
  const seed = seedAt(problem.mesh, point);
  if (!seed) return undefined;
  const { cell, local } = seed;
  const sampler = new FieldSampler(problem.mesh, fields);
  const velocity = new Float64Array(3);
  const permeability = new Float64Array(6);
  sampler.moveTo(cell);
  sampler.velocity(local, velocity);
  readTensor(problem.permeability, cell, permeability);
  return {
    cell,
    pressure: fields.pressure[cell] + sampler.rise(local),
    velocity,
    permeability,
    porosity: porosity?.[cell] ?? 1,
    fracture: probeFractures({ problem, fields }, point, reach),
  };
}
