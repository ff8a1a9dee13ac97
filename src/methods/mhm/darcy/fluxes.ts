import { neighbourCell } from '../../../mesh/faces.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { forEachPatch, outflowAt } from '../engine/traces.ts';
import type { SubMesh } from '../engine/types.ts';
import { SIDE_HEADER } from './cell-tables.ts';
import type { LocalState } from './local-state.ts';
import type { DarcyRun } from './solve.ts';

/** Adds λ, integrated over each micro face of the skeleton that points out of this macro cell. */
export function addSkeletonFluxes(run: DarcyRun, macro: number, flux: Float64Array): void {
  const { skeleton } = run.solution;
  const { mesh } = run.problem;
  const { sub, traces } = skeleton.local(macro);
  const coefficients = run.solution.coefficients(macro);
  forEachPatch(traces, (patch) => {
    const face = sub.rimFaces[patch.rim];
    if (mesh.faceCells[mesh.faceStart[face]] !== sub.parents[patch.cell]) return;
    for (let q = 0; q < patch.weights.length; q++) {
      flux[face] += patch.weights[q] * outflowAt(patch, coefficients, q);
    }
  });
}

/**
 * Adds the flux through each micro face inside a macro cell. The two cells at a face disagree, by
 * rounding if the element is mixed; the tighter one is trusted.
 */
export function addInnerFluxes(
  micro: Mesh,
  { mesh, parents, level }: SubMesh,
  { tables, field, leaks }: LocalState,
  flux: Float64Array,
): void {
  const { sides, space } = tables;
  const [stiffnesses, outflows] = [0, 1].map(() => new Float64Array(mesh.faceCount));
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++) {
    const first = space.cellStart[cell];
    const count = space.cellStart[cell + 1] - first;
    const base = field[space.dofs[first]];
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const stiffness = sides[at];
      let outflow = sides[at + 1] - sides[at + 2] * leaks[cell];
      at += SIDE_HEADER;
      for (let j = 0; j < count; j++)
        outflow -= sides[at++] * (field[space.dofs[first + j]] - base);
      const face = mesh.cellFaces[side];
      if (mesh.faceSign[side] > 0) {
        stiffnesses[face] = stiffness;
        outflows[face] = outflow;
        continue;
      }
      const beyond = parents[neighbourCell(mesh, face, cell)];
      if (beyond === parents[cell]) continue;
      // Cells keep their order in a sub-mesh, so a face points the same way in both meshes.
      const which =
        level === 0 ? side - mesh.cellStart[cell] : faceTo(micro, parents[cell], beyond);
      flux[micro.cellFaces[micro.cellStart[parents[cell]] + which]] +=
        (stiffness * outflows[face] - stiffnesses[face] * outflow) /
        (stiffness + stiffnesses[face]);
    }
  }
}

/** Which face of `cell` it shares with `other`. */
function faceTo(mesh: Mesh, cell: number, other: number): number {
  const faces = mesh.cellFaces.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]);
  return faces.findIndex((face) => neighbourCell(mesh, face, cell) === other);
}
