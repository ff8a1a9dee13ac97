import { LocalMass } from '../../elements/mass-matrix.ts';
import type { NetworkMatrix } from '../../linalg/network.ts';
import { HEXAHEDRON, QUADRILATERAL, SEGMENT } from '../../mesh/shapes.ts';
import type { StepProblem } from '../../problem/time.ts';

/** A gauge of exactly 1 still keeps the maximum principle, whatever its last digits. */
export const GAUGE_LIMIT = 1 + 1e-9;

/**
 * s Δx² / (6 K Δt) along each cell's worst direction, and √2 times that on right triangles. Above 1,
 * RT0 may break the maximum principle (Hoteit, Mosé, Philippe, Ackerer and Erhel, equation 32).
 * It is read from the diagonal of the mass matrix, which extends it to any cell and any tensor.
 */
export function rippleGauge({ mesh, permeability, step }: StepProblem): Float64Array {
  const mass = new LocalMass(mesh, permeability);
  return step.conductances.map((conductance, cell) => {
    const size = mass.compute(cell);
    let resistance = 0;
    for (let i = 0; i < size; i++) resistance = Math.max(resistance, mass.matrix[i * size + i]);
    const shape = mesh.cells.shapes[cell];
    const isBox = shape === QUADRILATERAL || shape === HEXAHEDRON || shape === SEGMENT;
    return conductance * resistance * (isBox ? 1 / 2 : Math.SQRT2);
  });
}

/** The pairs of unknowns that keep a matrix from being an M-matrix. */
export function countPositiveCouplings({ couplings }: NetworkMatrix): number {
  let count = 0;
  const end = couplings.rowStart[couplings.rowCount];
  for (let k = 0; k < end; k++) if (couplings.values[k] > 0) count++;
  return count / 2;
}
