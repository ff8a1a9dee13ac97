import type { CoarseSpace } from '../../linalg/multigrid/coarse-space.ts';
import { accumulate } from '../../linalg/sparse.ts';
import { HEXAHEDRON } from '../../mesh/shapes.ts';
import { LocalMass } from '../../elements/mass-matrix.ts';
import { type Problem, ROBIN } from '../../problem/types.ts';
import type { FaceNumbering } from './system.ts';

/** Largest coupling between the axes of a box, against its diagonal, that lumping can ignore. */
const SKEW_LIMIT = 0.1;

/**
 * For boxes aligned with K: the cell pressures as a coarse level below the faces. Lumping the mass
 * matrix (Kaasschieter, thesis, part IV, note 8.2) changes the energy by a factor between 1 and 3
 * at any stretch, and leaves two-point finite volumes: an M-matrix with a fifth of the entries.
 */
export function cellSpace(
  problem: Problem,
  { size, faceUnknowns }: FaceNumbering,
): CoarseSpace | undefined {
  const { mesh, boundary } = problem;
  const { cellCount, cellFaces } = mesh;
  const halves = halfConductances(problem);
  if (!halves) return undefined;

  /** From each Robin face to the outside. */
  const skins = new Float64Array(size);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === ROBIN) skins[faceUnknowns[face]] = boundary.conductances[k];
  });
  const diagonal = skins.slice();
  const faceStart = new Int32Array(size + 1);
  for (let side = 0; side < cellFaces.length; side++) {
    const row = faceUnknowns[cellFaces[side]];
    if (row < 0) continue;
    diagonal[row] += halves[side];
    faceStart[row + 1]++;
  }
  accumulate(faceStart);

  // A face's pressure is the mean of its cells', weighted by their conductances to it.
  const faceCells = new Int32Array(faceStart[size]);
  const weights = new Float64Array(faceStart[size]);
  for (let side = 0; side < cellFaces.length; side++) {
    const row = faceUnknowns[cellFaces[side]];
    if (row < 0) continue;
    const slot = faceStart[row] + (mesh.faceSign[side] > 0 ? 0 : 1);
    faceCells[slot] = (side / 6) | 0;
    weights[slot] = halves[side] / diagonal[row];
  }

  const grounding = new Float64Array(cellCount);
  const rowStart = new Int32Array(cellCount + 1);
  const columns = new Int32Array(cellFaces.length);
  const values = new Float64Array(cellFaces.length);
  for (let cell = 0, used = 0; cell < cellCount; cell++) {
    for (let side = 6 * cell; side < 6 * cell + 6; side++) {
      const row = faceUnknowns[cellFaces[side]];
      if (row < 0 || faceStart[row + 1] - faceStart[row] === 1) {
        grounding[cell] += halves[side] * (row < 0 ? 1 : skins[row] / diagonal[row]);
        continue;
      }
      const slot = faceStart[row];
      columns[used] = faceCells[mesh.faceSign[side] > 0 ? slot + 1 : slot];
      values[used++] = -weights[slot] * weights[slot + 1] * diagonal[row];
    }
    rowStart[cell + 1] = used;
  }
  for (const { cell, conductance } of problem.links) grounding[cell] += conductance;
  problem.step?.conductances.forEach((conductance, cell) => (grounding[cell] += conductance));

  return {
    diagonal,
    prolongation: {
      rowCount: size,
      columnCount: cellCount,
      rowStart: faceStart,
      columns: faceCells,
      values: weights,
    },
    matrix: {
      couplings: { rowCount: cellCount, columnCount: cellCount, rowStart, columns, values },
      grounding,
    },
  };
}

/** The lumped conductance from each cell's centre to each side, unless some cell is no box. */
function halfConductances({ mesh, permeability }: Problem): Float64Array | undefined {
  if (mesh.cells.shapes.some((shape) => shape !== HEXAHEDRON)) return undefined;
  const halves = new Float64Array(mesh.cellFaces.length);
  const mass = new LocalMass(mesh, permeability);
  const m = mass.matrix;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    mass.compute(cell);
    for (let i = 0; i < 6; i++) {
      // Faces 2k and 2k + 1 are opposite. On a box M_ii is a third of the resistance across it.
      halves[6 * cell + i] = 2 / (3 * m[7 * i]);
      for (let j = 0; j < (i & ~1); j++) {
        if (m[6 * i + j] ** 2 > SKEW_LIMIT ** 2 * m[7 * i] * m[7 * j]) return undefined;
      }
    }
  }
  return halves;
}
