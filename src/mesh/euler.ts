import { DisjointSets } from '../core/disjoint-sets.ts';
import { faceNodes, FaceTable } from './faces.ts';
import type { ElementList, Mesh } from './types.ts';

export interface EulerCounts {
  /** Nodes, then edges, and so on up to the cells. Nodes that no cell uses are left out. */
  readonly entities: readonly number[];
  /** Their alternating sum, which is pieces - holes + cavities. */
  readonly characteristic: number;
  /** Cells that share a node are in one piece. */
  readonly pieces: number;
  /** Independent loops that cannot be shrunk: in a solid, tunnels. */
  readonly holes: number;
  /** Spaces that the mesh encloses and does not fill. */
  readonly cavities: number;
}

/** Pieces and cavities are found by search, and the holes then follow from Euler's formula. */
export function eulerCounts(mesh: Mesh): EulerCounts {
  const { dimension, faceCount, cellCount } = mesh;
  const whole = new NodeSets(mesh.nodeCount);
  whole.addAll(mesh.cells);
  const pieces = whole.count;
  const entities = [
    whole.nodes,
    ...(dimension === 3 ? [countEdges(mesh)] : []),
    ...(dimension > 1 ? [faceCount] : []),
    cellCount,
  ];
  const characteristic = entities.reduce((total, count, k) => total + (-1) ** k * count, 0);

  const skin = new NodeSets(mesh.nodeCount);
  const bounded = new Set<number>();
  const corners = new Int32Array(4);
  for (const face of mesh.boundaryFaces) {
    skin.add(corners, 0, faceNodes(mesh, face, corners));
    bounded.add(whole.sets.find(corners[0]));
  }
  // A solid has one skin for each piece and each cavity; a surface with no rim encloses one.
  const cavities =
    dimension === 1 ? 0 : dimension === 2 ? pieces - bounded.size : skin.count - pieces;
  return { entities, characteristic, pieces, holes: pieces + cavities - characteristic, cavities };
}

/** Counts the nodes that it is shown, and the sets that elements join them into. */
class NodeSets {
  nodes = 0;
  count = 0;
  readonly sets: DisjointSets;
  private readonly seen: Uint8Array;

  constructor(size: number) {
    this.sets = new DisjointSets(size);
    this.seen = new Uint8Array(size);
  }

  add(nodes: Int32Array, first: number, end: number): void {
    for (let k = first; k < end; k++) {
      const isNew = 1 - this.seen[nodes[k]];
      this.seen[nodes[k]] = 1;
      this.nodes += isNew;
      this.count += isNew - Number(this.sets.join(nodes[first], nodes[k]));
    }
  }

  addAll({ nodes, nodeStart }: ElementList): void {
    for (let e = 0; e + 1 < nodeStart.length; e++) this.add(nodes, nodeStart[e], nodeStart[e + 1]);
  }
}

function countEdges(mesh: Mesh): number {
  // Each edge is on two faces or more, and each face has four edges or fewer.
  const table = new FaceTable(mesh.nodeCount, 2 * mesh.faceCount);
  const corners = new Int32Array(4);
  const ends = [0, 0];
  for (let face = 0; face < mesh.faceCount; face++) {
    const count = faceNodes(mesh, face, corners);
    for (let k = 0; k < count; k++) {
      ends[0] = k;
      ends[1] = (k + 1) % count;
      table.find(corners, 0, ends, true);
    }
  }
  return table.count;
}
