import { invertInPlane, planeForm } from '../../elements/plane-tensor.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { cellOutflow } from '../../mesh/faces.ts';
import { longestSide } from '../../mesh/geometry.ts';
import { massDefects } from '../../problem/balance.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import { MAX_FUNCTIONS } from '../unstable-pair/velocity-space.ts';
import type { EnrichedAnswer } from './answer.ts';
import { jumpAcross, jumpConductances } from './jumps.ts';

/** M_e of equation 83. */
export function worstDefect(problem: Problem, fields: FlowFields): number {
  const { cellVolumes } = problem.mesh;
  return maxAbs(massDefects(problem, fields).map((defect, cell) => defect / cellVolumes[cell]));
}

/**
 * Equation 43: the root of σ ‖u₁‖² + σ ‖div u₁‖² + (α / σ) ‖p₀‖² + Σ τ ‖[p₀]‖², with lengths in units
 * of the domain's longest side, σ = K⁻¹, and the pressure taken from its mean.
 */
export function meshNorm(
  problem: Problem,
  {
    space,
    nodal,
    nodalFlux,
    pressure,
  }: Pick<EnrichedAnswer, 'space' | 'nodal' | 'nodalFlux' | 'pressure'>,
  alpha: number,
): number {
  const { mesh, permeability } = problem;
  const area = mesh.cellVolumes.reduce((sum, volume) => sum + volume);
  const mean =
    pressure.reduce((sum, value, cell) => sum + value * mesh.cellVolumes[cell], 0) / area;
  const squaredSide = longestSide(mesh) ** 2;
  const components = new Int32Array(MAX_FUNCTIONS);
  const resistivity = new Float64Array(3);
  let sum = 0;
  mesh.cellVolumes.forEach((volume, cell) => {
    space.unknowns(cell, components);
    invertInPlane(permeability, cell, mesh.axes, resistivity);
    // The midpoints of the sides integrate a quadratic exactly.
    for (let from = 0; from < 6; from += 2) {
      const x = (nodal[components[from]] + nodal[components[(from + 2) % 6]]) / 2;
      const y = (nodal[components[from] + 1] + nodal[components[(from + 2) % 6] + 1]) / 2;
      sum += (volume / 3) * planeForm(resistivity, x, y, x, y);
    }
    const sigma = (resistivity[0] + resistivity[1]) / 2;
    sum += (sigma * squaredSide * cellOutflow(mesh, nodalFlux, cell) ** 2) / volume;
    sum += (alpha * volume * (pressure[cell] - mean) ** 2) / (sigma * squaredSide);
  });
  jumpConductances(problem, alpha).forEach((conductance, face) => {
    sum += conductance * jumpAcross(mesh, pressure, face) ** 2;
  });
  return Math.sqrt(sum);
}
