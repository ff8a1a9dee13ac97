import type { CellMap } from '../mesh/mapping.ts';
import type { Mesh } from '../mesh/types.ts';

/**
 * The lowest-order Raviart-Thomas basis (RT0; some codes call it RT1), indexed by shape code.
 * Function i carries unit flux out of face i and none through the others. Each component is linear
 * in its own coordinate, v_k = offset_k + slope_k ξ_k; a row is three offsets, then three slopes.
 * Kaasschieter, thesis, part IV, section 5.
 */
// prettier-ignore
export const RT0_BASES: readonly Float64Array[] = [
  [],
  [-1, 0, 0, 1, 0, 0,   0, 0, 0, 1, 0, 0],
  [0, -1, 0, 1, 1, 0,   0, 0, 0, 1, 1, 0,   -1, 0, 0, 1, 1, 0],
  [0, -1, 0, 0, 1, 0,   0, 0, 0, 1, 0, 0,   0, 0, 0, 0, 1, 0,   -1, 0, 0, 1, 0, 0],
  [0, 0, 0, 2, 2, 2,   -2, 0, 0, 2, 2, 2,   0, -2, 0, 2, 2, 2,   0, 0, -2, 2, 2, 2],
  [0, -1, 0, 1, 1, 0,   0, 0, 0, 1, 1, 0,   -1, 0, 0, 1, 1, 0,
   0, 0, -2, 0, 0, 2,   0, 0, 0, 0, 0, 2],
  [-1, 0, 0, 1, 0, 0,   0, 0, 0, 1, 0, 0,   0, -1, 0, 0, 1, 0,   0, 0, 0, 0, 1, 0,
   0, 0, -1, 0, 0, 1,   0, 0, 0, 0, 0, 1],
].map((rows) => Float64Array.from(rows));

/** Writes the cell's velocity on the reference cell: three offsets, then three slopes. */
export function referenceVelocity(
  mesh: Mesh,
  flux: Float64Array,
  cell: number,
  out: Float64Array,
): void {
  const basis = RT0_BASES[mesh.cells.shapes[cell]];
  for (let k = 0; k < 6; k++) out[k] = 0;
  for (let side = mesh.cellStart[cell], row = 0; row < basis.length; side++, row += 6) {
    const outflow = mesh.faceSign[side] * flux[mesh.sideArcs[side]];
    for (let k = 0; k < 6; k++) out[k] += outflow * basis[row + k];
  }
}

/** The Piola map u = J û / det J, in place. `volume` is what `map.differentiate` last returned. */
export function piola({ jacobian: j }: CellMap, volume: number, vector: Float64Array): void {
  const u = vector[0] / volume;
  const v = vector[1] / volume;
  const w = vector[2] / volume;
  for (let i = 0; i < 3; i++) vector[i] = j[i] * u + j[3 + i] * v + j[6 + i] * w;
}

/** The Piola map of a `referenceVelocity`, at a reference point of `map`'s cell. */
export function piolaVelocity(
  map: CellMap,
  reference: Float64Array,
  xi: number,
  eta: number,
  zeta: number,
  out: Float64Array,
): void {
  const volume = map.differentiate(xi, eta, zeta);
  out[0] = reference[0] + reference[3] * xi;
  out[1] = reference[1] + reference[4] * eta;
  out[2] = reference[2] + reference[5] * zeta;
  piola(map, volume, out);
}
