import { accumulate } from '../linalg/sparse.ts';
import { type EdgeFinder, findSeams, joinedNumbers } from './joins.ts';
import { seamCounts } from './seams.ts';
import { SHAPES } from './shapes.ts';
import type { Mesh, MeshSource } from './types.ts';

/** Numbers the faces that it is shown, whichever node each is listed from. */
export class FaceTable {
  count = 0;
  /** Three node numbers that identify each face. */
  private readonly keys: Int32Array;
  private readonly head: Int32Array;
  private readonly next: Int32Array;

  constructor(nodeCount: number, capacity: number) {
    this.keys = new Int32Array(3 * (capacity + 1));
    this.head = new Int32Array(2 * nodeCount + 1024).fill(-1);
    this.next = new Int32Array(capacity);
  }

  /** The face with nodes `nodes[offset + local[k]]`; -1 if it is new and `insert` is false. */
  find(nodes: Int32Array, offset: number, local: readonly number[], insert: boolean): number {
    const { keys, head, next } = this;
    const size = local.length;
    let lowest = 0;
    for (let k = 1; k < size; k++) {
      if (nodes[offset + local[k]] < nodes[offset + local[lowest]]) lowest = k;
    }
    const a = nodes[offset + local[lowest]];
    const after = nodes[offset + local[lowest + 1 === size ? 0 : lowest + 1]];
    const before = nodes[offset + local[lowest === 0 ? size - 1 : lowest - 1]];
    const b = Math.min(after, before);
    // The complement tells a quadrilateral from the triangle on three of its nodes.
    const c = size === 4 ? ~Math.max(after, before) : Math.max(after, before);

    // Buckets near 2a keep memory access local; their spread keeps chains short round a hub.
    const bucket = 2 * a + (Math.imul(b + Math.imul(c, 31), 0x9e3779b1) >>> 22);
    for (let face = head[bucket]; face >= 0; face = next[face]) {
      if (keys[3 * face] === a && keys[3 * face + 1] === b && keys[3 * face + 2] === c) return face;
    }
    if (!insert) return -1;
    const face = this.count++;
    keys[3 * face] = a;
    keys[3 * face + 1] = b;
    keys[3 * face + 2] = c;
    next[face] = head[bucket];
    head[bucket] = face;
    return face;
  }
}

export type Topology = Pick<
  Mesh,
  | 'faceCount'
  | 'cellStart'
  | 'cellFaces'
  | 'faceSign'
  | 'faceStart'
  | 'faceCells'
  | 'boundaryFaces'
  | 'junctions'
  | 'sideArcs'
  | 'fluxCount'
  | 'seams'
>;

/** The face with nodes `nodes[offset + local[k]]`, or -1. */
export type FaceFinder = (nodes: Int32Array, offset: number, local: readonly number[]) => number;

/** Finds the faces, numbered as the cells first meet them. Every sign is decided here. */
export function connectCells(
  source: MeshSource,
  nodeCount: number,
): { topology: Topology; find: FaceFinder } {
  const { shapes, nodeStart, nodes } = source.cells;
  const cellCount = shapes.length;
  const cellStart = new Int32Array(cellCount + 1);
  for (let cell = 0; cell < cellCount; cell++) {
    cellStart[cell + 1] = cellStart[cell] + SHAPES[shapes[cell]].faces.length;
  }

  const sideCount = cellStart[cellCount];
  const table = new FaceTable(nodeCount, sideCount);
  const cellFaces = new Int32Array(sideCount);
  const faceSign = new Int8Array(sideCount);
  for (let cell = 0, side = 0; cell < cellCount; cell++) {
    const { faces } = SHAPES[shapes[cell]];
    for (let k = 0; k < faces.length; k++, side++) {
      const known = table.count;
      cellFaces[side] = table.find(nodes, nodeStart[cell], faces[k], true);
      faceSign[side] = cellFaces[side] === known ? 1 : -1;
    }
  }

  let faceCount = table.count;
  let numbers: Int32Array | undefined;
  const find: FaceFinder = (list, offset, local) => {
    const face = table.find(list, offset, local, false);
    return numbers && face >= 0 ? numbers[face] : face;
  };
  const findEdge: EdgeFinder = (from, to) => find(Int32Array.of(from, to), 0, [0, 1]);
  if (source.joins) {
    numbers = joinedNumbers(source.joins, faceCount, findEdge);
    faceCount = 0;
    for (let side = 0; side < sideCount; side++) {
      cellFaces[side] = numbers[cellFaces[side]];
      faceSign[side] = cellFaces[side] === faceCount ? 1 : -1;
      if (faceSign[side] > 0) faceCount++;
    }
  }
  const seams = findSeams(source, findEdge);
  const onSeams = seamCounts({ seams });

  const faceStart = new Int32Array(faceCount + 1);
  for (let side = 0; side < sideCount; side++) faceStart[cellFaces[side] + 1]++;
  const boundary: number[] = [];
  const junctions: number[] = [];
  for (let face = 0; face < faceCount; face++) {
    if (faceStart[face + 1] === 1 && !onSeams.has(face)) boundary.push(face);
    else if (faceStart[face + 1] > 2) junctions.push(face);
  }
  accumulate(faceStart);
  const next = faceStart.slice(0, faceCount);
  const faceCells = new Int32Array(sideCount);
  for (let cell = 0, side = 0; cell < cellCount; cell++) {
    for (; side < cellStart[cell + 1]; side++) faceCells[next[cellFaces[side]]++] = cell;
  }

  const faces = { faceCount, cellStart, cellFaces, faceSign, faceStart, faceCells };
  const topology = {
    ...faces,
    ...numberArcs(
      faces,
      [...junctions, ...onSeams.keys()].sort((a, b) => a - b),
    ),
    ...(seams && { seams }),
    boundaryFaces: Int32Array.from(boundary),
    junctions: Int32Array.from(junctions),
  };
  return { topology, find };
}

type Faces = Pick<Mesh, 'faceCount' | 'cellStart' | 'cellFaces' | 'faceStart' | 'faceCells'>;

/** Gives a flux of its own to every side of the `parted` faces. */
function numberArcs(faces: Faces, parted: readonly number[]): Pick<Mesh, 'sideArcs' | 'fluxCount'> {
  const { cellFaces, faceStart, faceCells } = faces;
  const sideArcs = parted.length > 0 ? cellFaces.slice() : cellFaces;
  let fluxCount = faces.faceCount;
  for (const face of parted) {
    for (let k = faceStart[face] + 1; k < faceStart[face + 1]; k++) {
      sideArcs[sideOf(faces, faceCells[k], face)] = fluxCount++;
    }
  }
  return { sideArcs, fluxCount };
}

/** The mesh with a flux for each side of these faces, as of its junctions: fractures lie in them. */
export function partFaces(mesh: Mesh, faces: Iterable<number>): Mesh {
  return { ...mesh, ...numberArcs(mesh, [...new Set([...mesh.junctions, ...faces])]) };
}

/** The cell that the face's normal points out of. */
export function firstCell(mesh: Mesh, face: number): number {
  return mesh.faceCells[mesh.faceStart[face]];
}

/** The cell across `face` from `cell`, or -1 on the boundary. At a junction, one of several. */
export function neighbourCell(mesh: Mesh, face: number, cell: number): number {
  const first = mesh.faceStart[face];
  if (mesh.faceStart[face + 1] - first === 1) return -1;
  return mesh.faceCells[first] === cell ? mesh.faceCells[first + 1] : mesh.faceCells[first];
}

/** Which of its shape's faces `face` is to `cell`. */
export function localFace(mesh: Mesh, cell: number, face: number): number {
  return sideOf(mesh, cell, face) - mesh.cellStart[cell];
}

/** The side that `face` is to `cell`. */
export function sideOf(mesh: Faces, cell: number, face: number): number {
  let side = mesh.cellStart[cell];
  while (mesh.cellFaces[side] !== face) side++;
  return side;
}

export function isJunction(mesh: Mesh, face: number): boolean {
  return mesh.faceStart[face + 1] - mesh.faceStart[face] > 2;
}

/** The flow out of a cell through one of its sides. */
export function sideOutflow(mesh: Mesh, flux: Float64Array, side: number): number {
  return mesh.faceSign[side] * flux[mesh.sideArcs[side]];
}

/** The flow out of all of a face's cells through it, which is zero where they balance. */
export function faceOutflow(mesh: Mesh, flux: Float64Array, face: number): number {
  let outflow = 0;
  for (let k = mesh.faceStart[face]; k < mesh.faceStart[face + 1]; k++) {
    outflow += sideOutflow(mesh, flux, sideOf(mesh, mesh.faceCells[k], face));
  }
  return outflow;
}

/** Writes the face's nodes, anticlockwise seen from outside its first cell; returns how many. */
export function faceNodes(mesh: Mesh, face: number, out: Int32Array): number {
  const { shapes, nodeStart, nodes } = mesh.cells;
  const cell = firstCell(mesh, face);
  const local = SHAPES[shapes[cell]].faces[localFace(mesh, cell, face)];
  for (let k = 0; k < local.length; k++) out[k] = nodes[nodeStart[cell] + local[k]];
  return local.length;
}

/** Net outflow of one cell. `flux[f]` is the total through face f, out of its first cell. */
export function cellOutflow(mesh: Mesh, flux: Float64Array, cell: number): number {
  let outflow = 0;
  for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
    outflow += mesh.faceSign[side] * flux[mesh.sideArcs[side]];
  }
  return outflow;
}
