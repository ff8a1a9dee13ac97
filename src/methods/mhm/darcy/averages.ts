import { readTensor, slotsAlong } from '../../../elements/tensor-field.ts';
import { invertDefinite } from '../../../linalg/dense.ts';
import { addScaled } from '../../../linalg/vector.ts';
import type { Problem } from '../../../problem/types.ts';
import type { Partition } from '../engine/types.ts';

/** The problem with the sources of each macro cell spread evenly over it. */
export function withMeanSources(problem: Problem, { cells }: Partition): Problem {
  const { cellVolumes } = problem.mesh;
  const sources = new Float64Array(cellVolumes.length);
  for (const { members } of cells) {
    const total = members.reduce((sum, cell) => sum + problem.sources[cell], 0);
    const volume = members.reduce((sum, cell) => sum + cellVolumes[cell], 0);
    for (const cell of members) sources[cell] = (total * cellVolumes[cell]) / volume;
  }
  return { ...problem, sources, variation: { boundary: problem.variation?.boundary } };
}

/** The problem with K⁻¹ replaced by its mean over each macro cell. */
export function withMeanResistance(problem: Problem, { cells }: Partition): Problem {
  const { mesh, permeability } = problem;
  const slots = slotsAlong(mesh.axes);
  const values = new Float64Array(6 * mesh.cellCount);
  const [tensor, own] = [new Float64Array(6), new Float64Array(slots.length)];
  for (const { members } of cells) {
    const mean = new Float64Array(slots.length);
    const volume = members.reduce((sum, cell) => sum + mesh.cellVolumes[cell], 0);
    for (const cell of members) {
      readTensor(permeability, cell, tensor);
      slots.forEach((slot, k) => (own[k] = tensor[slot]));
      invertDefinite(own, mesh.dimension);
      addScaled(mean, mesh.cellVolumes[cell] / volume, own);
    }
    invertDefinite(mean, mesh.dimension);
    tensor.fill(mean[0], 0, 3).fill(0, 3);
    slots.forEach((slot, k) => (tensor[slot] = mean[k]));
    for (const cell of members) values.set(tensor, 6 * cell);
  }
  return { ...problem, permeability: { components: 6, values } };
}
