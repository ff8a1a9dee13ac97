import { DisjointSets } from '../core/disjoint-sets.ts';
import type { Mesh } from '../mesh/types.ts';

/** The parts of a mesh that share no face and no seam. They are numbered in the order of their first cells. */
export interface Components {
  readonly count: number;
  readonly ofCell: Int32Array;
}

const known = new WeakMap<Mesh, Components>();

export function connectedComponents(mesh: Mesh): Components {
  let components = known.get(mesh);
  if (!components) known.set(mesh, (components = findComponents(mesh)));
  return components;
}

function findComponents({ cellCount, faceCount, faceStart, faceCells, seams }: Mesh): Components {
  const sets = new DisjointSets(cellCount);
  for (const { faces } of seams ?? []) {
    sets.join(faceCells[faceStart[faces[0][0]]], faceCells[faceStart[faces[1][0]]]);
  }
  for (let face = 0; face < faceCount; face++) {
    for (let k = faceStart[face] + 1; k < faceStart[face + 1]; k++) {
      sets.join(faceCells[k - 1], faceCells[k]);
    }
  }
  const ofCell = new Int32Array(cellCount);
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const root = sets.find(cell);
    ofCell[cell] = root === cell ? count++ : ofCell[root];
  }
  return { count, ofCell };
}
