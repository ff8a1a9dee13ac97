import { DisjointSets } from '../core/disjoint-sets.ts';
import { accumulate } from '../linalg/sparse.ts';
import { localFace } from '../mesh/faces.ts';
import { CellMap } from '../mesh/mapping.ts';
import type { Mesh } from '../mesh/types.ts';
import type { Family } from './family.ts';

/** The pressures that an element shows to its neighbours: each belongs to a point of the cell. */
export interface Terminals {
  /** Of the polynomials that they span on a face. */
  readonly degree: number;
  /** Whether the first are the cell's nodes, in order. */
  readonly atNodes: boolean;
  /** In reference coordinates. */
  readonly points: readonly (readonly number[])[];
  /** Those that lie on each face. */
  readonly onFace: readonly (readonly number[])[];
  /** Writes each terminal's weight in the pressure at a point of a face. Read only the face's own. */
  trace(face: number, local: ArrayLike<number>, out: Float64Array): void;
}

/** Which terminals of a mesh's cells are one and the same. */
export interface DofMap {
  readonly size: number;
  /** Cell c has the degrees of freedom `dofs[cellStart[c]]` up to `cellStart[c + 1]`. */
  readonly cellStart: Int32Array;
  readonly dofs: Int32Array;
}

const known = new WeakMap<Mesh, Map<Family<Terminals>, DofMap>>();

/**
 * Terminals at the mesh's nodes get those nodes' numbers, and the others follow. Cells are joined
 * across faces only, so where the domain is pinched to a point each side has its own pressure.
 */
export function dofMap(mesh: Mesh, family: Family<Terminals>): DofMap {
  const maps = known.get(mesh) ?? new Map<Family<Terminals>, DofMap>();
  known.set(mesh, maps);
  let map = maps.get(family);
  if (!map) maps.set(family, (map = numberTerminals(mesh, family)));
  return map;
}

function numberTerminals(mesh: Mesh, family: Family<Terminals>): DofMap {
  const { shapes, nodes, nodeStart } = mesh.cells;
  const cellStart = new Int32Array(mesh.cellCount + 1);
  shapes.forEach((shape, cell) => (cellStart[cell + 1] = family(shape).points.length));
  accumulate(cellStart);
  const sets = joinAcrossFaces(mesh, family, cellStart);
  const dofs = new Int32Array(cellStart[mesh.cellCount]).fill(-1);
  const { atNodes } = family(shapes[0]);
  const taken = new Uint8Array(atNodes ? mesh.nodeCount : 0);
  let size = taken.length;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (
      let at = cellStart[cell], corner = nodeStart[cell];
      at < cellStart[cell + 1];
      at++, corner++
    ) {
      const root = sets.find(at);
      if (dofs[root] < 0) {
        const isNode = atNodes && corner < nodeStart[cell + 1] && !taken[nodes[corner]];
        if (isNode) taken[nodes[corner]] = 1;
        dofs[root] = isNode ? nodes[corner] : size++;
      }
      dofs[at] = dofs[root];
    }
  }
  return { size, cellStart, dofs };
}

/** Pairs terminals by where they lie, which settles the orientation of every face at any degree. */
function joinAcrossFaces(
  mesh: Mesh,
  family: Family<Terminals>,
  cellStart: Int32Array,
): DisjointSets {
  const sets = new DisjointSets(cellStart[mesh.cellCount]);
  const [map, otherMap] = [new CellMap(mesh), new CellMap(mesh)];
  const [here, there] = [new Float64Array(3), new Float64Array(3)];
  for (let face = 0; face < mesh.faceCount; face++) {
    for (let k = mesh.faceStart[face] + 1; k < mesh.faceStart[face + 1]; k++) {
      const cell = mesh.faceCells[k - 1];
      const other = mesh.faceCells[k];
      map.moveTo(cell);
      otherMap.moveTo(other);
      const own = family(map.shape);
      const theirs = family(otherMap.shape);
      const candidates = theirs.onFace[localFace(mesh, other, face)];
      for (const i of own.onFace[localFace(mesh, cell, face)]) {
        map.position(own.points[i][0], own.points[i][1], own.points[i][2], here);
        let nearest = -1;
        let least = Infinity;
        for (const j of candidates) {
          otherMap.position(theirs.points[j][0], theirs.points[j][1], theirs.points[j][2], there);
          const gap =
            Math.abs(here[0] - there[0]) +
            Math.abs(here[1] - there[1]) +
            Math.abs(here[2] - there[2]);
          if (gap >= least) continue;
          least = gap;
          nearest = j;
        }
        sets.join(cellStart[cell] + i, cellStart[other] + nearest);
      }
    }
  }
  return sets;
}
