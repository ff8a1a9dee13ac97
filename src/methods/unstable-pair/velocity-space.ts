import { lagrange } from '../../elements/lagrange.ts';
import { piola, RT0_BASES } from '../../elements/raviart-thomas.ts';
import { dofMap } from '../../elements/terminals.ts';
import { firstCell, localFace } from '../../mesh/faces.ts';
import type { CellMap } from '../../mesh/mapping.ts';
import type { Mesh } from '../../mesh/types.ts';

/** The most functions on one cell. */
export const MAX_FUNCTIONS = 8;

/** Velocities on a plane mesh, to be paired with one pressure in each cell. */
export interface VelocitySpace {
  readonly size: number;
  /** Writes the unknown of each function of a cell, and returns how many there are. */
  unknowns(cell: number, out: Int32Array): number;
  /** Writes each function's two components and its divergence. Returns det J. */
  evaluate(map: CellMap, cell: number, local: ArrayLike<number>, out: Float64Array): number;
  /** Calls back with each unknown's weight in the flux through a face. */
  forFlux(face: number, add: (unknown: number, weight: number) => void): void;
}

/** Both components continuous, and linear or bilinear. */
export function nodalVelocities(mesh: Mesh): VelocitySpace {
  const { cellStart, dofs } = dofMap(mesh, lagrange(1));
  // Nodes that no cell uses have no unknowns.
  const ranks = new Map([...new Set(dofs)].map((dof, rank) => [dof, rank]));
  const corners = dofs.map((dof) => ranks.get(dof) ?? -1);
  const [u, v] = mesh.axes;
  const values = new Float64Array(4);
  const slopes = new Float64Array(12);
  return {
    size: 2 * ranks.size,
    unknowns(cell, out) {
      const count = 2 * (cellStart[cell + 1] - cellStart[cell]);
      for (let i = 0; i < count; i++) out[i] = 2 * corners[cellStart[cell] + (i >> 1)] + (i & 1);
      return count;
    },
    evaluate(map, _, local, out) {
      const { basis } = lagrange(1)(map.shape);
      const volume = map.differentiate(local[0], local[1], 0);
      const j = map.jacobian;
      basis.evaluate(local, values);
      basis.differentiate(local, slopes);
      out.fill(0);
      for (let i = 0; i < basis.count; i++) {
        out[6 * i] = out[6 * i + 4] = values[i];
        out[6 * i + 2] = (slopes[3 * i] * j[3 + v] - slopes[3 * i + 1] * j[v]) / volume;
        out[6 * i + 5] = (slopes[3 * i + 1] * j[u] - slopes[3 * i] * j[3 + u]) / volume;
      }
      return volume;
    },
    forFlux(face, add) {
      const cell = firstCell(mesh, face);
      const from = localFace(mesh, cell, face);
      const to = (from + 1) % (cellStart[cell + 1] - cellStart[cell]);
      const at = (corner: number, axis: number): number =>
        mesh.coordinates[3 * mesh.cells.nodes[mesh.cells.nodeStart[cell] + corner] + axis];
      for (const end of [from, to]) {
        add(2 * corners[cellStart[cell] + end], (at(to, v) - at(from, v)) / 2);
        add(2 * corners[cellStart[cell] + end] + 1, (at(from, u) - at(to, u)) / 2);
      }
    },
  };
}

/** RT0, the stable rival. */
export function faceVelocities(mesh: Mesh): VelocitySpace {
  const { cellStart, cellFaces, faceSign, axes } = mesh;
  const vector = new Float64Array(3);
  return {
    size: mesh.faceCount,
    unknowns(cell, out) {
      const count = cellStart[cell + 1] - cellStart[cell];
      for (let i = 0; i < count; i++) out[i] = cellFaces[cellStart[cell] + i];
      return count;
    },
    evaluate(map, cell, local, out) {
      const volume = map.differentiate(local[0], local[1], 0);
      const rows = RT0_BASES[map.shape];
      for (let i = 0; 6 * i < rows.length; i++) {
        const sign = faceSign[cellStart[cell] + i];
        for (let k = 0; k < 3; k++)
          vector[k] = sign * (rows[6 * i + k] + rows[6 * i + 3 + k] * local[k]);
        piola(map, volume, vector);
        for (let k = 0; k < 2; k++) out[3 * i + k] = vector[axes[k]];
        out[3 * i + 2] = (sign * (rows[6 * i + 3] + rows[6 * i + 4])) / volume;
      }
      return volume;
    },
    forFlux: (face, add) => add(face, 1),
  };
}
