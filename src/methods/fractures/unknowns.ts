import { sideOf } from '../../mesh/faces.ts';
import { spatialOrder } from '../../mesh/spatial-order.ts';
import { type FractureLayer, levelsOf } from '../../problem/fractures.ts';
import { PRESSURE, type Problem } from '../../problem/types.ts';

export const NONE = 2 ** 31 - 1;

/** The terminals of one level: an unknown, or ~k where the pressure is held at `fixed[k]`. */
export interface Terminals {
  /** The trace on each face. */
  readonly faces: Int32Array;
  /** The trace that each side sees: its face's, unless a fracture or a plug lies between. */
  readonly sides: Int32Array;
  /** The pressure of each cell; NONE where it is eliminated. */
  readonly cells: Int32Array;
}

export interface Unknowns {
  readonly size: number;
  /** Of the rock, then of each layer. */
  readonly levels: readonly Terminals[];
  readonly fixed: Float64Array;
}

/** A cell's pressure is kept wherever a link or an exchange acts on it. */
export function numberUnknowns(problem: Problem): Unknowns {
  const { coupling = 'conforming', layers = [] } = problem.fractures ?? {};
  const fixed: number[] = [];
  let size = 0;
  const levels = levelsOf(problem).map(({ mesh, boundary, links }, level): Terminals => {
    const own: FractureLayer | undefined = layers[level - 1];
    const guest: FractureLayer | undefined = layers[level];
    const kept = new Uint8Array(mesh.cellCount);
    for (const { cell } of links) kept[cell] = 1;
    own?.contact.faces.forEach((face, cell) => {
      if (face >= 0 || coupling !== 'p1') kept[cell] = 1;
    });
    if (coupling !== 'p1') guest?.contact.hosts.forEach((cell) => (kept[cell] = 1));

    const faces = new Int32Array(mesh.faceCount).fill(NONE);
    mesh.boundaryFaces.forEach((face, k) => {
      if (boundary.kinds[k] === PRESSURE) faces[face] = ~(fixed.push(boundary.values[k]) - 1);
    });
    const sides = new Int32Array(mesh.cellFaces.length);
    const apart = new Uint8Array(sides.length);
    own?.plugs.forEach((_, side) => (apart[side] = 1));
    if (level === 0 && coupling === 'conforming') {
      for (const face of guest?.contact.faces ?? []) {
        if (face >= 0) apart[sideOf(mesh, mesh.faceCells[mesh.faceStart[face] + 1], face)] = 1;
      }
    }
    const cells = new Int32Array(mesh.cellCount).fill(NONE);
    for (const cell of spatialOrder(mesh, mesh.cellCentroids)) {
      for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
        const face = mesh.cellFaces[side];
        if (faces[face] === NONE) faces[face] = size++;
        sides[side] = apart[side] ? size++ : faces[face];
      }
      if (kept[cell]) cells[cell] = size++;
    }
    return { faces, sides, cells };
  });
  return { size, levels, fixed: Float64Array.from(fixed) };
}
