import type { NetworkSystem } from '../../linalg/network-system.ts';
import { firstCell } from '../../mesh/faces.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { listOutlets } from '../dual-graph/arcs.ts';
import { assembleNetwork, LinkList } from '../network/assembly.ts';

/** B R⁻¹ Bᵀ: the cells, joined by one resistance on each arc of the dual graph. */
export function twoPointSystem(problem: Problem, resistances: Float64Array): NetworkSystem {
  const { mesh, boundary } = problem;
  const links = new LinkList();
  for (const { arc, cell, pressure } of listOutlets(problem)) {
    links.add(cell, 1 / resistances[arc], pressure);
  }
  const load = problem.sources.slice();
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === FLUX) load[firstCell(mesh, face)] -= boundary.values[k];
  });
  // Each face is an element of the network, with its cells as terminals.
  const faces = {
    size: mesh.cellCount,
    cellStart: mesh.faceStart,
    terminals: mesh.faceCells,
    fixed: new Float64Array(0),
    cellMatrix(face: number, out: Float64Array): void {
      out[0] = out[3] = 1 / resistances[face];
      out[2] = -1 / resistances[face];
    },
  };
  return { ...assembleNetwork(faces, links), load };
}
