import { localFace } from '../../mesh/faces.ts';
import type { Problem } from '../../problem/types.ts';
import { listOutlets } from '../dual-graph/arcs.ts';
import type { CellNetwork } from '../network/assembly.ts';
import type { StreamBasis } from './basis.ts';
import type { CellResistances } from './resistances.ts';

/** curlᵀ M curl: for triangles, the P1 stiffness matrix of K⁻¹ turned by a right angle. */
export function streamNetwork(
  problem: Problem,
  basis: StreamBasis,
  resistances: CellResistances,
): CellNetwork {
  const { mesh } = problem;
  /** The resistance behind each Robin face, by side. */
  const skins = new Map<number, number>();
  for (const { arc, cell, resistance } of listOutlets(problem)) {
    if (resistance === 0 || arc >= mesh.faceCount) continue;
    skins.set(mesh.cellStart[cell] + localFace(mesh, cell, arc), resistance);
  }

  const m = new Float64Array(16);
  function cellMatrix(cell: number, out: Float64Array): void {
    if (skins.size === 0 && resistances.curlOnTriangle(cell, out)) return;
    const size = resistances.read(cell, m);
    if (skins.size > 0) {
      for (let k = 0; k < size; k++) m[k * size + k] += skins.get(mesh.cellStart[cell] + k) ?? 0;
    }
    // Raising ψ at node a sends flow out through side a - 1 and in through side a.
    for (let a = 0, beforeA = size - 1; a < size; beforeA = a++) {
      for (let b = 0, beforeB = size - 1; b <= a; beforeB = b++) {
        out[a * size + b] =
          m[beforeA * size + beforeB] -
          m[beforeA * size + b] -
          m[a * size + beforeB] +
          m[a * size + b];
      }
    }
  }

  const { size, terminals } = basis;
  return { size, terminals, cellStart: mesh.cellStart, fixed: Float64Array.of(0), cellMatrix };
}
