import type { ElementMatrices } from '../../linalg/linear-system.ts';
import type { NetworkSystem } from '../../linalg/network-system.ts';
import { spatialOrder } from '../../mesh/spatial-order.ts';
import { cachedByLayout } from '../../problem/layout-cache.ts';
import { FLUX, PRESSURE, type Problem, ROBIN } from '../../problem/types.ts';
import { assembleNetwork, LinkList } from '../network/assembly.ts';
import { CondensedCell, linksByCell, seriesConductance } from './condensation.ts';

export interface FaceNumbering {
  readonly size: number;
  /** The unknown of each face; or ~k for boundary face k, where its pressure is given. */
  readonly faceUnknowns: Int32Array;
}

export const numberFaces: (problem: Problem) => FaceNumbering = cachedByLayout(buildNumbering);

function buildNumbering({ mesh, boundary }: Problem): FaceNumbering {
  const faceUnknowns = new Int32Array(mesh.faceCount);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === PRESSURE) faceUnknowns[face] = ~k;
  });
  const { cellCount, cellStart, cellFaces, faceSign } = mesh;
  const order = mesh.grid ? undefined : spatialOrder(mesh, mesh.cellCentroids);
  let size = 0;
  for (let k = 0; k < cellCount; k++) {
    const cell = order ? order[k] : k;
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      const face = cellFaces[side];
      if (faceSign[side] > 0 && faceUnknowns[face] === 0) faceUnknowns[face] = size++;
    }
  }
  return { size, faceUnknowns };
}

/** The hybridised system: each row says that the fluxes out of a face's cells sum to zero. */
export function assembleHybrid(
  problem: Problem,
  numbering: FaceNumbering,
): NetworkSystem & {
  readonly elements: ElementMatrices;
  /** In a time step, the link to storage of each side; -1 where the pressure is given. */
  sideLinks: Int32Array;
} {
  const { mesh, boundary, sources } = problem;
  const { size, faceUnknowns } = numbering;
  const terminals = new Int32Array(mesh.cellFaces.length);
  for (let side = 0; side < terminals.length; side++)
    terminals[side] = faceUnknowns[mesh.cellFaces[side]];

  const load = new Float64Array(size);
  const links = new LinkList();
  mesh.boundaryFaces.forEach((face, k) => {
    const row = faceUnknowns[face];
    if (boundary.kinds[k] === FLUX) load[row] -= boundary.values[k];
    if (boundary.kinds[k] === ROBIN) links.add(row, boundary.conductances[k], boundary.values[k]);
  });

  const condensed = new CondensedCell(problem);
  const { matrix, shares } = condensed;
  const linkOf = linksByCell(problem);
  const sideLinks = new Int32Array(problem.step ? terminals.length : 0).fill(-1);
  function cellMatrix(cell: number, out: Float64Array, loading = true): void {
    const count = condensed.compute(cell);
    for (let k = 0; k < count * count; k++) out[k] = matrix[k];
    const link = linkOf(cell);
    // A link adds c (w/s)(w/s)ᵀ to the matrix, and takes its share of the source.
    const leak = link ? seriesConductance(link, condensed) : 0;
    const supply = link ? (sources[cell] * leak) / link.conductance : sources[cell];
    for (let i = 0; i < count; i++) {
      const row = loading ? terminals[mesh.cellStart[cell] + i] : -1;
      if (row >= 0) load[row] += shares[i] * supply;
      if (!link) continue;
      if (row >= 0 && problem.step) sideLinks[mesh.cellStart[cell] + i] = links.length;
      if (row >= 0) links.add(row, leak * shares[i], link.pressure);
      for (let j = 0; j < count; j++) out[i * count + j] += leak * shares[i] * shares[j];
    }
  }

  const network = {
    size,
    cellStart: mesh.cellStart,
    terminals,
    fixed: boundary.values,
    cellMatrix,
  };
  const elements: ElementMatrices = {
    ...network,
    cellMatrix: (cell, out) => cellMatrix(cell, out, false),
  };
  return { ...assembleNetwork(network, links), load, elements, sideLinks };
}
