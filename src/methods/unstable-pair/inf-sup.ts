import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Pacer } from '../../core/pacer.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import { addScaled, dot, maxAbs, norm } from '../../linalg/vector.ts';
import { firstCell } from '../../mesh/faces.ts';
import { longestSide } from '../../mesh/geometry.ts';
import { connectedComponents } from '../../problem/components.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { saddleBuilder } from './saddle.ts';
import type { VelocitySpace } from './velocity-space.ts';

/** Added to every β², so that the matrix can be factored. Below a tenth of it, β² counts as zero. */
const SHIFT = 1e-9;
const LANCZOS_STEPS = 40;

export interface InfSup {
  readonly constant: number;
  /** The pressure that velocities feel least, with a largest value of 1. */
  readonly mode: Float64Array;
}

/**
 * β = inf over q, sup over v, of (q, div v) / (‖q‖ ‖v‖), with ‖v‖² = ∫ |v|² / L² + (div v)² and L
 * the longest side of the bounding box. β² is the least eigenvalue of B X⁻¹ Bᵀ against the cells'
 * volumes (Chapelle and Bathe, The inf-sup test, 1993). No flow crosses a face with a given flux.
 */
export async function infSup(
  problem: Problem,
  space: VelocitySpace,
  pacer: Pacer,
): Promise<InfSup> {
  const { cellCount, cellVolumes } = problem.mesh;
  const length = longestSide(problem.mesh);
  const weights = [length ** -2, length ** -2, 0, 1];
  const { builder, size } = saddleBuilder(problem, space, (_, out) => out.set(weights));
  cellVolumes.forEach((volume, cell) =>
    builder.add(space.size + cell, space.size + cell, -SHIFT * volume),
  );
  const factor = await factorisePaced(builder.build(), pacer, { kind: 'indefinite' });

  // In terms of q √volume, the eigenproblem is an ordinary one.
  const roots = cellVolumes.map(Math.sqrt);
  const work = new Float64Array(size);
  const inverse: LinearOperator = {
    size: cellCount,
    apply(x, out) {
      work.fill(0);
      for (let cell = 0; cell < cellCount; cell++) work[space.size + cell] = -roots[cell] * x[cell];
      factor.apply(work, work);
      for (let cell = 0; cell < cellCount; cell++)
        out[cell] = roots[cell] * work[space.size + cell];
    },
  };
  const { value, vector } = await largestEigenpair(inverse, levelRemover(problem, roots), pacer);
  const squared = 1 / value - SHIFT;
  const mode = vector.map((entry, cell) => entry / roots[cell]);
  const largest = maxAbs(mode) || 1;
  return {
    constant: squared < SHIFT / 10 ? 0 : Math.min(1, Math.sqrt(squared)),
    mode: mode.map((entry) => entry / largest),
  };
}

/** In a part of the mesh that is closed all round, a constant pressure is rightly not felt. */
function levelRemover({ mesh, boundary }: Problem, roots: Float64Array): (x: Float64Array) => void {
  const { count, ofCell } = connectedComponents(mesh);
  const volumes = new Float64Array(count);
  mesh.cellVolumes.forEach((volume, cell) => (volumes[ofCell[cell]] += volume));
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== FLUX) volumes[ofCell[firstCell(mesh, face)]] = Infinity;
  });
  const integrals = new Float64Array(count);
  return (x) => {
    integrals.fill(0);
    ofCell.forEach((part, cell) => (integrals[part] += roots[cell] * x[cell]));
    ofCell.forEach((part, cell) => (x[cell] -= (roots[cell] * integrals[part]) / volumes[part]));
  };
}

/** By Lanczos's method with full orthogonalisation, within the range of the projection. */
async function largestEigenpair(
  operator: LinearOperator,
  project: (x: Float64Array) => void,
  pacer: Pacer,
): Promise<{ value: number; vector: Float64Array }> {
  const basis: Float64Array[] = [];
  const reduced = Matrix.zeros(LANCZOS_STEPS, LANCZOS_STEPS);
  let next = new Float64Array(operator.size).map((_, i) => Math.sin(1 + i * i));
  project(next);
  for (
    let size = norm(next);
    basis.length < LANCZOS_STEPS && size > 1e-10 * reduced.max();
    size = norm(next)
  ) {
    const k = basis.push(next.map((entry) => entry / size)) - 1;
    operator.apply(basis[k], (next = new Float64Array(operator.size)));
    for (let sweep = 0; sweep < 2; sweep++) {
      project(next);
      basis.forEach((earlier, j) => {
        const overlap = dot(earlier, next);
        addScaled(next, -overlap, earlier);
        if (sweep === 0) reduced.set(j, k, overlap).set(k, j, overlap);
      });
    }
    await pacer.checkpoint();
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(reduced, {
    assumeSymmetric: true,
  });
  const vector = new Float64Array(operator.size);
  basis.forEach((direction, j) =>
    addScaled(vector, eigenvectorMatrix.get(j, LANCZOS_STEPS - 1), direction),
  );
  return { value: realEigenvalues[LANCZOS_STEPS - 1], vector };
}
