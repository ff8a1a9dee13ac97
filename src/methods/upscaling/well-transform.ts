import { readTensor, type TensorField } from '../../elements/tensor-field.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Tensor } from './tensors.ts';

/** The power of r that each of rr, φφ, zz, rφ, φz, rz takes. */
const POWERS = [1, -1, 1, 0, 0, 1];

/**
 * Makes a ring round a well into a box whose axes are r, φ and z. `permeability` is in the frame
 * of those directions (Trykozko, Zijl and Bossavit, section 7).
 */
export function ringAsBox(mesh: Mesh, permeability: TensorField): TensorField {
  const values = new Float64Array(6 * mesh.cellCount);
  const k = new Float64Array(6);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    readTensor(permeability, cell, k);
    const r = mesh.cellCentroids[3 * cell];
    for (let slot = 0; slot < 6; slot++) values[6 * cell + slot] = k[slot] * r ** POWERS[slot];
  }
  return { components: 6, values };
}

/** The arithmetic and harmonic means of r over the centroids of a box, or of some of its cells. */
export function meanRadii(
  { cellVolumes, cellCentroids }: Mesh,
  includes: (cell: number) => boolean = () => true,
): { arithmetic: number; harmonic: number } {
  let [volume, sum, inverseSum] = [0, 0, 0];
  cellVolumes.forEach((weight, cell) => {
    if (!includes(cell)) return;
    volume += weight;
    sum += weight * cellCentroids[3 * cell];
    inverseSum += weight / cellCentroids[3 * cell];
  });
  return { arithmetic: sum / volume, harmonic: volume / inverseSum };
}

/**
 * The uniform K, in the frame r, φ, z, whose box homogenises to `box`. That box is layered in r,
 * where 1 / k_rr, k_rt / k_rr and the Schur complement of k_rr are what average.
 */
export function boxAsRing(box: Tensor, radii: ReturnType<typeof meanRadii>): Tensor {
  const { arithmetic, harmonic } = radii;
  const radial = box[0].map((entry, j) => (j === 1 ? entry : entry / harmonic));
  const scaleOf = (i: number, j: number): number =>
    i !== j ? 1 : i === 1 ? harmonic : 1 / arithmetic;
  return box.map((row, i) =>
    row.map((entry, j) => {
      if (i === 0 || j === 0) return radial[i + j];
      const schur = entry - (box[0][i] * box[0][j]) / box[0][0];
      return schur * scaleOf(i, j) + (radial[i] * radial[j]) / radial[0];
    }),
  );
}
