import { DisjointSets } from '../../core/disjoint-sets.ts';
import { neighbourCell, sideOf } from '../faces.ts';
import type { Mesh } from '../types.ts';

const known = new WeakMap<Mesh, Mesh>();

/**
 * A plane mesh in which each wall of a fracture has nodes of its own, so that a field at the nodes
 * can jump there. Cells and faces keep their numbers.
 */
export function splitAtWalls(mesh: Mesh): Mesh {
  if (mesh.fluxCount === mesh.faceCount) return mesh;
  let split = known.get(mesh);
  if (split) return split;
  // In a plane, side k runs from corner k to the next, so sides and corners share numbers.
  const { cellStart, cellFaces, sideArcs, cells } = mesh;
  const corners = new DisjointSets(cellFaces.length);
  for (let cell = 0, side = 0; cell < mesh.cellCount; cell++) {
    for (; side < cellStart[cell + 1]; side++) {
      const next = neighbourCell(mesh, cellFaces[side], cell);
      const twin = next < 0 ? side : sideOf(mesh, next, cellFaces[side]);
      if (twin === side || sideArcs[twin] !== sideArcs[side]) continue;
      corners.join(side, twin + 1 < cellStart[next + 1] ? twin + 1 : cellStart[next]);
    }
  }
  const nodes = cells.nodes.slice();
  const isTaken = new Uint8Array(mesh.nodeCount);
  const added: number[] = [];
  corners.roots().forEach((root, corner) => {
    const node = nodes[corner];
    if (root !== corner) nodes[corner] = nodes[root];
    else if (!isTaken[node]) isTaken[node] = 1;
    else
      nodes[corner] =
        mesh.nodeCount - 1 + added.push(...mesh.coordinates.subarray(3 * node, 3 * node + 3)) / 3;
  });
  const coordinates = new Float64Array(mesh.coordinates.length + added.length);
  coordinates.set(mesh.coordinates);
  coordinates.set(added, mesh.coordinates.length);
  split = { ...mesh, coordinates, nodeCount: coordinates.length / 3, cells: { ...cells, nodes } };
  known.set(mesh, split);
  return split;
}
