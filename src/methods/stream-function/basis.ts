import { DisjointSets } from '../../core/disjoint-sets.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import { faceNodes } from '../../mesh/faces.ts';
import { spatialOrder } from '../../mesh/spatial-order.ts';
import type { Mesh } from '../../mesh/types.ts';
import { cachedByLayout } from '../../problem/layout-cache.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { arcCount } from '../dual-graph/arcs.ts';

/** The terminal of a node where ψ is held at zero. */
const GROUNDED = ~0;

/**
 * Divergence-free RT0 fields as curls of a nodal function ψ: the flux out through the side from
 * node a to node b is ψ_b - ψ_a (Kaasschieter, thesis, part IV, notes 3.4 and 6.4).
 */
export interface StreamBasis {
  readonly size: number;
  /** The unknown at the node where each side starts, or GROUNDED. */
  readonly terminals: Int32Array;
  /**
   * How many divergence-free fields are no curl. There is one for each hole or well that can
   * exchange water with the rest of the boundary.
   */
  readonly circuitCount: number;
}

export const streamBasis: (problem: Problem) => StreamBasis = cachedByLayout(buildBasis);

function buildBasis(problem: Problem): StreamBasis {
  const { mesh, boundary } = problem;
  const { nodes } = mesh.cells;

  // ψ is constant along a stretch of boundary whose flux is given: its nodes share one unknown.
  const walls = new DisjointSets(mesh.nodeCount);
  const ends = new Int32Array(2);
  let wallFaces = 0;
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== FLUX) return;
    faceNodes(mesh, face, ends);
    walls.join(ends[0], ends[1]);
    wallFaces++;
  });

  const terminals = new Int32Array(nodes.length);
  const sidesAt = new Int32Array(mesh.nodeCount);
  for (let side = 0; side < nodes.length; side++)
    sidesAt[(terminals[side] = walls.find(nodes[side]))]++;
  const { size, unknowns } = numberNodes(mesh, terminals, sidesAt);
  for (let side = 0; side < nodes.length; side++) terminals[side] = unknowns[terminals[side]];

  const nullity = arcCount(problem) - wallFaces - mesh.cellCount;
  return { size, terminals, circuitCount: nullity - size };
}

/** ψ is free up to a constant in each connected piece, so its busiest node is grounded. */
function numberNodes(
  mesh: Mesh,
  sideNodes: Int32Array,
  sidesAt: Int32Array,
): { size: number; unknowns: Int32Array } {
  const { nodeCount, cellCount, cellStart } = mesh;
  const pieces = new DisjointSets(nodeCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let side = cellStart[cell] + 1; side < cellStart[cell + 1]; side++) {
      pieces.join(sideNodes[side - 1], sideNodes[side]);
    }
  }
  const busiest = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const piece = pieces.find(node);
    if (piece === node || sidesAt[node] > sidesAt[busiest[piece]]) busiest[piece] = node;
  }

  const order = mesh.grid ? undefined : spatialOrder(mesh, mesh.coordinates);
  const unknowns = new Int32Array(nodeCount);
  let size = 0;
  for (let k = 0; k < nodeCount; k++) {
    const node = order ? order[k] : k;
    unknowns[node] = sidesAt[node] === 0 || busiest[pieces.find(node)] === node ? GROUNDED : size++;
  }
  return { size, unknowns };
}

/** arcFlux += curl ψ */
export function addCurl(
  mesh: Mesh,
  basis: StreamBasis,
  psi: SplitVector,
  arcFlux: Float64Array,
): void {
  const { cellCount, cellStart, cellFaces, faceSign } = mesh;
  const { terminals } = basis;
  const { high, low } = psi;
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cellStart[cell];
    let to = terminals[first];
    for (let side = cellStart[cell + 1] - 1; side >= first; side--) {
      const from = terminals[side];
      if (faceSign[side] > 0) {
        const rise = (to < 0 ? 0 : high[to]) - (from < 0 ? 0 : high[from]);
        arcFlux[cellFaces[side]] += rise + ((to < 0 ? 0 : low[to]) - (from < 0 ? 0 : low[from]));
      }
      to = from;
    }
  }
}

/** The transpose of the curl, negated: by how much the drops round each node fail to cancel. */
export function loopMismatch(mesh: Mesh, basis: StreamBasis, arcDrop: Float64Array): Float64Array {
  const { cellCount, cellStart, cellFaces, faceSign } = mesh;
  const { terminals } = basis;
  const mismatch = new Float64Array(basis.size);
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cellStart[cell];
    let to = terminals[first];
    for (let side = cellStart[cell + 1] - 1; side >= first; side--) {
      const from = terminals[side];
      const drop = arcDrop[cellFaces[side]];
      if (drop !== 0 && faceSign[side] > 0 && from !== to) {
        if (from >= 0) mismatch[from] += drop;
        if (to >= 0) mismatch[to] -= drop;
      }
      to = from;
    }
  }
  return mismatch;
}
