import { DisjointSets } from '../../core/disjoint-sets.ts';
import { faceNodes } from '../../mesh/faces.ts';
import { spatialOrder } from '../../mesh/spatial-order.ts';
import type { Mesh } from '../../mesh/types.ts';
import { connectedComponents } from '../../problem/components.ts';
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

  const { size, unknowns } = numberNodes(mesh, walls);
  const terminals = gather(unknowns, mesh.cells.nodes);
  const nullity = arcCount(problem) - wallFaces - mesh.cellCount;
  return { size, terminals, circuitCount: nullity - size };
}

/** ψ is free up to a constant in each connected piece, so its longest wall is grounded. */
function numberNodes(mesh: Mesh, walls: DisjointSets): { size: number; unknowns: Int32Array } {
  const { nodeCount } = mesh;
  const leaders = walls.roots();
  const members = countMembers(mesh, leaders);
  const pieces = connectedComponents(mesh).count > 1 ? nodePieces(mesh) : new Int32Array(nodeCount);
  const grounded = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const piece = pieces[node];
    if (piece === node || members[node] > members[grounded[piece]]) grounded[piece] = node;
  }
  for (let piece = 0; piece < nodeCount; piece++)
    if (pieces[piece] === piece) members[grounded[piece]] = 0;
  const { size, numbers } = numberMarked(
    members,
    mesh.grid ? undefined : spatialOrder(mesh, mesh.coordinates),
  );
  return { size, unknowns: gather(numbers, leaders) };
}

/** How many corners of cells each node stands for. */
function countMembers({ cells: { nodes }, nodeCount }: Mesh, leaders: Int32Array): Int32Array {
  const members = new Int32Array(nodeCount);
  for (let k = 0; k < nodes.length; k++) members[leaders[nodes[k]]]++;
  return members;
}

/** The lowest node that each node is connected to. Cells that touch at a node only count too. */
function nodePieces({ cells: { nodeStart, nodes }, cellCount, nodeCount }: Mesh): Int32Array {
  const pieces = new DisjointSets(nodeCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = nodeStart[cell] + 1; k < nodeStart[cell + 1]; k++)
      pieces.join(nodes[k - 1], nodes[k]);
  }
  return pieces.roots();
}

function numberMarked(
  marks: Int32Array,
  order?: Int32Array,
): { size: number; numbers: Int32Array } {
  const numbers = new Int32Array(marks.length);
  let size = 0;
  for (let k = 0; k < marks.length; k++) {
    const node = order ? order[k] : k;
    numbers[node] = marks[node] > 0 ? size++ : GROUNDED;
  }
  return { size, numbers };
}

function gather(values: Int32Array, indices: Int32Array): Int32Array {
  const result = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) result[k] = values[indices[k]];
  return result;
}
