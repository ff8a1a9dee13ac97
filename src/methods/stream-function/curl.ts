import type { SplitVector } from '../../linalg/network-system.ts';
import { firstCell, localFace } from '../../mesh/faces.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { StreamBasis } from './basis.ts';

/** arcFlux += curl ψ */
export function addCurl(
  mesh: Mesh,
  basis: StreamBasis,
  psi: SplitVector,
  arcFlux: Float64Array,
): void {
  const { cellCount, cellStart, cellFaces, faceSign } = mesh;
  const { terminals } = basis;
  const { high, low } = psi;
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cellStart[cell];
    let to = terminals[first];
    for (let side = cellStart[cell + 1] - 1; side >= first; side--) {
      const from = terminals[side];
      if (faceSign[side] > 0) {
        const rise = (to < 0 ? 0 : high[to]) - (from < 0 ? 0 : high[from]);
        arcFlux[cellFaces[side]] += rise + ((to < 0 ? 0 : low[to]) - (from < 0 ? 0 : low[from]));
      }
      to = from;
    }
  }
}

/** The transpose of the curl, negated: by how much the drops round each node fail to cancel. */
export function loopMismatch(mesh: Mesh, basis: StreamBasis, arcDrop: Float64Array): Float64Array {
  const { cellStart } = mesh;
  const mismatch = new Float64Array(basis.size);
  for (let face = 0; face < mesh.faceCount; face++) {
    if (arcDrop[face] === 0) continue;
    const cell = firstCell(mesh, face);
    const side = cellStart[cell] + localFace(mesh, cell, face);
    const from = basis.terminals[side];
    const to = basis.terminals[side + 1 < cellStart[cell + 1] ? side + 1 : cellStart[cell]];
    if (from === to) continue;
    if (from >= 0) mismatch[from] += arcDrop[face];
    if (to >= 0) mismatch[to] -= arcDrop[face];
  }
  return mismatch;
}
