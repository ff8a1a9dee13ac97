import { faceCentre } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { depthInside, faceGap, invertMap } from '../../mesh/reference-cell.ts';
import { parentCells, type Refinement } from '../../mesh/refine/parents.ts';
import type { Mesh } from '../../mesh/types.ts';

/** In reference coordinates, a face's centre is this near to a face that it lies in. */
const ON_FACE = 1e-9;

/** A finer mesh, each of whose cells lies in one cell of a first mesh. */
export interface Nest extends Refinement {
  /** The side of the first mesh that a cell's own face lies in, or -1. */
  outerSide(cell: number, face: number): number;
  /** The cell that holds a reference point of a first cell. Writes the point's place in it. */
  locate(parent: number, local: ArrayLike<number>, inner: Float64Array): number;
}

/** Finds how a refinement lies in the first mesh, from their geometry alone. */
export function nestWithin(first: Mesh, mesh: Mesh): Nest {
  const [outer, own] = [new CellMap(first), new CellMap(mesh)];
  const [point, local] = [new Float64Array(3), new Float64Array(3)];
  const children = Array.from({ length: first.cellCount }, (): number[] => []);
  const parents = parentCells(first, mesh);
  parents.forEach((parent, cell) => children[parent].push(cell));
  function depthIn(cell: number, inner: Float64Array): number {
    own.moveTo(cell);
    invertMap(own, point, inner);
    return depthInside(own.shape, inner);
  }
  return {
    mesh,
    parents,
    outerSide(cell, face) {
      const parent = parents[cell];
      faceCentre(mesh, mesh.cellFaces[mesh.cellStart[cell] + face], point);
      outer.moveTo(parent);
      invertMap(outer, point, local);
      for (let side = first.cellStart[parent]; side < first.cellStart[parent + 1]; side++) {
        if (faceGap(outer.shape, side - first.cellStart[parent], local) < ON_FACE) return side;
      }
      return -1;
    },
    locate(parent, at, inner) {
      outer.moveTo(parent);
      outer.position(at[0], at[1], at[2], point);
      let [best, deepest] = [-1, -Infinity];
      for (const cell of children[parent]) {
        const depth = depthIn(cell, inner);
        if (depth >= 0) return cell;
        if (depth > deepest) [best, deepest] = [cell, depth];
      }
      depthIn(best, inner);
      return best;
    },
  };
}
