import { readTensor, type TensorField } from '../../elements/tensor-field.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Perforation } from './perforations.ts';

export function wellBlock(
  mesh: Mesh,
  permeability: TensorField,
  { cell, length }: Perforation,
): { transmissivity: number; radius: number } {
  const k = new Float64Array(6);
  readTensor(permeability, cell, k);
  const [first, second] = mesh.axes;
  const shear = k[first === 1 ? 4 : second === 1 ? 3 : 5];
  return {
    transmissivity: length * Math.sqrt(k[first] * k[second] - shear * shear),
    radius: 0.4 * Math.sqrt(mesh.cellVolumes[cell] / length),
  };
}
