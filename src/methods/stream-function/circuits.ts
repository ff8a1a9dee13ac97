import { DisjointSets } from '../../core/disjoint-sets.ts';
import type { Problem } from '../../problem/types.ts';
import { arcCount, listOutlets } from '../dual-graph/arcs.ts';
import type { SpanningTree } from '../dual-graph/tree.ts';
import type { StreamBasis } from './basis.ts';

/**
 * Arcs whose fundamental cycles complete the curls to a basis of the divergence-free fields. They
 * are what is left of the mesh's edges and links after `tree` and a spanning forest of the nodes
 * (Eppstein's tree-cotree decomposition).
 */
export function circuitArcs(problem: Problem, basis: StreamBasis, tree: SpanningTree): number[] {
  if (basis.circuitCount === 0) return [];
  const { mesh } = problem;
  const isFree = new Uint8Array(arcCount(problem)).fill(1);
  for (const face of mesh.boundaryFaces) isFree[face] = 0;
  for (const { arc } of listOutlets(problem)) isFree[arc] = 1;
  for (const arc of tree.parentArc) isFree[arc] = 0;

  const arcs: number[] = [];
  const forest = new DisjointSets(basis.size + 1);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = mesh.cellStart[cell];
    const count = mesh.cellStart[cell + 1] - first;
    for (let k = 0; k < count; k++) {
      const face = mesh.cellFaces[first + k];
      if (!isFree[face] || mesh.faceSign[first + k] < 0) continue;
      // Shifted by one, so that the grounded nodes are item 0.
      const from = basis.terminals[first + k] + 1;
      if (!forest.join(from, basis.terminals[first + ((k + 1) % count)] + 1)) arcs.push(face);
    }
  }
  for (let arc = mesh.faceCount; arc < isFree.length; arc++) if (isFree[arc]) arcs.push(arc);
  return arcs;
}
