import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { multiply, multiplyTransposed } from '../../linalg/sparse.ts';
import { dot, norm } from '../../linalg/vector.ts';
import { massDefects } from '../../problem/balance.ts';
import type { Advance, StepProblem } from '../../problem/time.ts';
import type { FlowFields, MethodContext } from '../../problem/types.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { divergenceMatrix, fluxMatrix, mixedLoads, tracesOf } from '../reliability/mixed-forms.ts';

/**
 * Integrates C dp/dτ = f - div u(p) exactly over each step 0 ≤ τ ≤ 1, with the sources and boundary
 * values of its end. With C^(-1/2) div M⁻¹ divᵀ C^(-1/2) = V Λ Vᵀ, the rise in pressure is
 *
 *     C^(-1/2) V φ(Λ) Vᵀ C^(-1/2) (f - div u(p_old)),    φ(λ) = (1 - e^(-λ)) / λ.
 *
 * This is equation 19 of Hoteit, Mosé, Philippe, Ackerer and Erhel, but holds in a closed domain too.
 */
export async function prepareExponential(
  first: StepProblem,
  { pacer, onProgress, tolerance }: MethodContext,
): Promise<Advance> {
  const system = assembleMixed(first);
  const divergence = divergenceMatrix(system);
  const resistance = fluxMatrix(system);
  const size = first.mesh.cellCount;
  const roots = first.step.conductances.map(Math.sqrt);
  onProgress({ stage: 'preconditioning' });
  const factor = await factorisePaced(resistance, pacer);

  const dense = new Matrix(size, size);
  const column = new Float64Array(size);
  const onArcs = new Float64Array(factor.size);
  for (let j = 0; j < size; j++) {
    column.fill(0)[j] = 1 / roots[j];
    multiplyTransposed(divergence, column, onArcs);
    multiply(divergence, factor.solve(onArcs), column);
    for (let i = j; i < size; i++)
      dense.set(i, j, column[i] / roots[i]).set(j, i, column[i] / roots[i]);
    await pacer.checkpoint();
  }
  const spectrum = new EigenvalueDecomposition(dense, { assumeSymmetric: true });
  const modes = spectrum.realEigenvalues.map((rate, k) => ({
    weight: rate === 0 ? 1 : -Math.expm1(-rate) / rate,
    shape: Float64Array.from(spectrum.eigenvectorMatrix.getColumn(k), (v, cell) => v / roots[cell]),
  }));

  return async (problem) => {
    const flowAt = (
      pressure: Float64Array,
    ): FlowFields & { stored: Float64Array; residual: number } => {
      const { drops, fluxes } = mixedLoads(system, problem, pressure);
      const u = factor.solve(drops);
      multiply(resistance, u, onArcs);
      const misfit = norm(onArcs.map((drop, k) => drop - drops[k]));
      const flows = fluxes(u);
      const stored = massDefects(problem, flows).map((defect) => -defect);
      return { pressure, ...flows, stored, residual: misfit && misfit / norm(drops) };
    };
    const { stored } = flowAt(problem.step.previous);
    const pressure = problem.step.previous.slice();
    const rise = new Float64Array(size);
    for (const { weight, shape } of modes) {
      const amplitude = weight * dot(shape, stored);
      for (let cell = 0; cell < size; cell++) rise[cell] += amplitude * shape[cell];
    }
    rise.forEach((delta, cell) => (pressure[cell] += delta));
    const fields = flowAt(pressure);
    return {
      ...fields,
      traces: tracesOf(problem, fields),
      status: fields.residual <= tolerance ? 'converged' : 'stalled',
      unknowns: size,
      iterations: 0,
      gpuIterations: 0,
      history: [fields.residual],
      notices: [],
    };
  };
}
