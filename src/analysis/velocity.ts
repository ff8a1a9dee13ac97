import { piolaVelocity, referenceVelocity } from '../elements/raviart-thomas.ts';
import { REFERENCE_CENTROIDS } from '../mesh/geometry.ts';
import { CellMap } from '../mesh/mapping.ts';
import type { Mesh } from '../mesh/types.ts';

/** The Darcy velocity at the centre of each cell: x, y and z. */
export function cellVelocities(mesh: Mesh, flux: Float64Array): Float64Array {
  const velocities = new Float64Array(3 * mesh.cellCount);
  const map = new CellMap(mesh);
  const reference = new Float64Array(6);
  const velocity = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    referenceVelocity(mesh, flux, cell, reference);
    const centre = REFERENCE_CENTROIDS[map.shape];
    piolaVelocity(map, reference, centre[0], centre[1], centre[2], velocity);
    for (let i = 0; i < 3; i++) velocities[3 * cell + i] = velocity[i];
  }
  return velocities;
}
