import { tensorSize } from '../../elements/tensor-field.ts';
import { faceArea } from '../../mesh/geometry.ts';
import type { Problem } from '../../problem/types.ts';
import { CondensedCell } from '../hybrid/condensation.ts';

/** A cell is flat if a coupling of the wrong sign is this many times K times its size. */
const FLAT = 2.5;
/** Multigrid takes this share of flat cells in its stride. */
const FEW = 0.03;

/**
 * Cutting a solid leaves flat tetrahedra, whose matrices are constraints in all but name. Returns
 * the problem in which they are no stiffer than well-shaped ones, if there are many.
 */
export function softenFlatCells(problem: Problem): Problem | undefined {
  const { mesh, permeability } = problem;
  if (!mesh.uncut || mesh.dimension !== 3) return undefined;
  const { components } = permeability;
  const values = permeability.values.slice();
  const condensed = new CondensedCell(problem);
  let count = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const sides = condensed.compute(cell);
    let [wrong, area] = [0, 0];
    for (let i = 0; i < sides; i++) {
      area = Math.max(area, faceArea(mesh, mesh.cellFaces[mesh.cellStart[cell] + i]));
      for (let j = 0; j < i; j++) wrong = Math.max(wrong, condensed.matrix[i * sides + j]);
    }
    const excess = wrong / (tensorSize(permeability, cell, mesh.axes) * Math.sqrt(area));
    if (excess <= FLAT) continue;
    count++;
    for (let k = components * cell; k < components * (cell + 1); k++) values[k] /= excess;
  }
  return count > FEW * mesh.cellCount
    ? { ...problem, permeability: { components, values } }
    : undefined;
}
