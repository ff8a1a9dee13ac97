import { REFERENCE_CENTROIDS } from '../mesh/geometry.ts';
import type { Mesh } from '../mesh/types.ts';
import { FieldSampler } from './field-sampler.ts';
import type { Interior } from './types.ts';

/** The Darcy velocity at the centre of each cell: x, y and z. */
export function cellVelocities(mesh: Mesh, flux: Float64Array, interior?: Interior): Float64Array {
  const velocities = new Float64Array(3 * mesh.cellCount);
  const sampler = new FieldSampler(mesh, { flux, interior });
  const velocity = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    sampler.moveTo(cell);
    sampler.velocity(REFERENCE_CENTROIDS[sampler.map.shape], velocity);
    for (let i = 0; i < 3; i++) velocities[3 * cell + i] = velocity[i];
  }
  return velocities;
}
