import { ConformingMatrices } from '../../elements/conforming-matrices.ts';
import { lagrange } from '../../elements/lagrange.ts';
import { type TensorField, tensorSize } from '../../elements/tensor-field.ts';
import type { SystemStructure } from '../../linalg/linear-system.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { cellSpace } from '../hybrid/cell-space.ts';
import { CondensedCell } from '../hybrid/condensation.ts';
import type { CellNetwork } from '../network/assembly.ts';
import type { Lattice, Torus } from './lattice.ts';

/** Conforming nodal elements of degree 1, or hybridised RT0. */
export type Elements = 'nodal' | 'mixed';

/** One period of a medium. */
export interface PeriodicCell extends Lattice {
  readonly permeability: TensorField;
}

/** Either kind of element as a network on the torus, with one unknown held to fix the level. */
export interface PeriodicNetwork
  extends Omit<CellNetwork, 'fixed'>, Pick<SystemStructure, 'coarseSpace'> {
  /** The node or face of the unwrapped mesh at each terminal, and x, y, z of each of those. */
  readonly points: Int32Array;
  readonly positions: Float64Array;
}

export function periodicNetwork(cell: PeriodicCell, elements: Elements): PeriodicNetwork {
  return elements === 'nodal' ? nodalNetwork(cell) : mixedNetwork(cell);
}

function nodalNetwork(cell: PeriodicCell): PeriodicNetwork {
  const { mesh, permeability } = cell;
  const { nodes, nodeStart } = mesh.cells;
  const matrices = new ConformingMatrices(mesh, permeability, lagrange(1));
  const unknowns = unknownsOn(cell.nodes, nodes[nodeStart[bestConductor(cell)]]);
  return {
    size: cell.nodes.size - 1,
    cellStart: nodeStart,
    terminals: nodes.map((node) => unknowns[node]),
    points: nodes,
    positions: mesh.coordinates,
    cellMatrix: (index, out) => void matrices.stiffness(index, out),
  };
}

function mixedNetwork(cell: PeriodicCell): PeriodicNetwork {
  const { mesh } = cell;
  const { cellStart, cellFaces } = mesh;
  const condensed = new CondensedCell(cell);
  const faceUnknowns = unknownsOn(cell.faces, cellFaces[cellStart[bestConductor(cell)]]);
  const size = cell.faces.size - 1;
  const positions = new Float64Array(3 * mesh.faceCount);
  const centre = new Float64Array(3);
  for (let face = 0; face < mesh.faceCount; face++) {
    faceCentre(mesh, face, centre);
    positions.set(centre, 3 * face);
  }
  return {
    size,
    cellStart,
    terminals: cellFaces.map((face) => faceUnknowns[face]),
    points: cellFaces,
    positions,
    cellMatrix(index, out) {
      const count = condensed.compute(index);
      for (let k = 0; k < count * count; k++) out[k] = condensed.matrix[k];
    },
    coarseSpace() {
      // Across fewer than three bricks a cell would meet itself, or one neighbour twice.
      if (!mesh.grid?.counts.every((count) => count > 2)) return undefined;
      const met = new Uint8Array(cell.faces.size);
      const faceSign = Int8Array.from(cellFaces, (face) =>
        met[cell.faces.places[face]]++ ? -1 : 1,
      );
      const none = new Float64Array();
      const closed = {
        mesh: { ...mesh, faceSign, boundaryFaces: new Int32Array() },
        permeability: cell.permeability,
        boundary: { kinds: new Uint8Array(), values: none, conductances: none },
        sources: none,
        links: [],
        namedBoundaries: [],
      };
      return cellSpace(closed, { size, faceUnknowns });
    },
  };
}

/** The unknown of each node or face, or ~0 at the place of `held`. */
function unknownsOn({ places }: Torus, held: number): Int32Array {
  const gap = places[held];
  return places.map((place) => (place === gap ? ~0 : place > gap ? place - 1 : place));
}

/** Held in tight rock, the level of all the rest would hang on one weak link. */
function bestConductor({ mesh, permeability }: PeriodicCell): number {
  let [best, largest] = [0, 0];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const size = tensorSize(permeability, cell, mesh.axes);
    if (size <= largest) continue;
    best = cell;
    largest = size;
  }
  return best;
}
