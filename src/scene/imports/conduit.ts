import type { FractureProperties } from '../types.ts';

/** A conduit that carries about ten times as much as a rock of this size and permeability. */
export function conduitIn(size: number, permeability: number): FractureProperties {
  const round = (value: number): number => Number(value.toPrecision(1));
  return { aperture: round(1e-3 * size), permeability: round(1e4 * permeability) };
}
