import { dofMap } from '../../../elements/terminals.ts';
import { accumulate, SparseBuilder } from '../../../linalg/sparse.ts';
import { FLUX } from '../../../problem/types.ts';
import { addTraceCoupling } from '../engine/coupling.ts';
import { byBoxes } from '../engine/partition.ts';
import { evenPieces } from '../engine/pieces.ts';
import { nestedSystem } from '../engine/recursion.ts';
import type { LocalJob, LocalSystem } from '../engine/types.ts';
import type { DarcyData, Recursion } from './data.ts';
import { terminalsOf } from './element.ts';
import { neumannProblem } from './local-problem.ts';
import { darcySkeleton } from './skeleton.ts';

/** The Neumann problem of a macro cell, solved by MHM (Harder, Paredes and Valentin, Remark 4). */
export function recursiveLocal(
  job: LocalJob<DarcyData>,
  { boxes, degree, pieces }: Recursion,
): LocalSystem {
  const { mesh, data } = job;
  const family = terminalsOf(data.element);
  const partition = byBoxes(mesh, [boxes, boxes, boxes], { boundaryKind: () => FLUX });
  const skeleton = darcySkeleton(partition, {
    element: data.element,
    degree,
    pieces: (face) => evenPieces(partition, face, pieces),
  });

  const cellStart = new Int32Array(mesh.cellCount + 1);
  mesh.cells.shapes.forEach((shape, cell) => (cellStart[cell + 1] = family(shape).points.length));
  accumulate(cellStart);
  const dofs = new Int32Array(cellStart[mesh.cellCount]);
  let size = 0;
  const cells = partition.cells.map(({ members }, inner) => {
    const { sub, traces } = skeleton.local(inner);
    const own = dofMap(sub.mesh, family);
    const first = size;
    members.forEach((cell, k) => {
      const numbers = own.dofs.subarray(own.cellStart[k], own.cellStart[k + 1]);
      numbers.forEach((dof, i) => (dofs[cellStart[cell] + i] = first + dof));
    });
    size += own.size;
    const coupling = new SparseBuilder(own.size, traces.count);
    addTraceCoupling(sub.mesh, family, traces, coupling.add.bind(coupling));
    return { first, coupling: coupling.build() };
  });
  const broken = neumannProblem(job, { size, cellStart, dofs });
  return nestedSystem(broken, skeleton, cells, 'Use fewer inner pieces, or a higher local degree.');
}
